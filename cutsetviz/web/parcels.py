"""What a page without a server carries with it. `offline/parcels.js` unpacks the parcels."""

import base64
import gzip
import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path


def packed(text: str) -> str:
    """Compressed, and in letters that mean nothing to HTML or to JavaScript."""
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()


def packed_json(value: object) -> str:
    return packed(json.dumps(value, separators=(",", ":"), allow_nan=False))


@cache
def packed_plotly() -> str:
    from plotly.offline import get_plotlyjs

    return packed(get_plotlyjs())


def font() -> bytes | None:
    """The app's own face, from Streamlit's files, because the boxes are measured for it."""
    spec = find_spec("streamlit")
    folders = (spec and spec.submodule_search_locations) or ()
    files = (file for each in folders for file in Path(each, "static").rglob("SourceSans*Upright*"))
    return next((file.read_bytes() for file in files), None)


def font_face(address: str) -> str:
    return (
        f'@font-face {{ font-family: "Source Sans"; font-weight: 200 900; src: url({address}); }}'
    )
