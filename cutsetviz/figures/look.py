"""The colours (Okabe and Ito's), sizes and bounds that Python, JavaScript and CSS share.

They are stated once, in look.json. Sizes are in pixels.
"""

import json
from pathlib import Path
from typing import Any

LOOK: dict[str, Any] = json.loads(Path(__file__).with_name("look.json").read_text(encoding="utf-8"))
COLOURS: dict[str, str] = LOOK["colours"]
