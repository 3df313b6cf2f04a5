"""Joining JavaScript modules into one, because an inline component cannot import its siblings."""

import re
from functools import cache
from pathlib import Path

_FOLDER = Path(__file__).parent
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "[\w./]*/(\w+)\.js";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:class|const|function) (\w+))", re.MULTILINE)


@cache
def script(entry: str) -> str:
    """The entry module, after all that it imports, each in a scope of its own."""
    scopes: dict[str, str] = {}

    def linked(module: str) -> str:
        source = _source(f"{module}.js")
        for _, needed in _IMPORT.findall(source):
            if needed not in scopes:
                body = linked(needed)
                exported = ", ".join(_EXPORT.findall(body))
                scopes[needed] = f"(() => {{\n{_EXPORT.sub('', body)}return {{{exported}}};\n}})()"
        return _IMPORT.sub(r"const \1 = module_\2;\n", source)

    main = linked(entry)
    return "".join(f"const module_{name} = {scope};\n" for name, scope in scopes.items()) + main


@cache
def styles(*sheets: str) -> str:
    return "".join(_source(f"{sheet}.css") for sheet in sheets)


def _source(filename: str) -> str:
    """A module or a style sheet goes by its name alone, which no two folders share."""
    (path,) = _FOLDER.glob(f"*/{filename}")
    return path.read_text(encoding="utf-8")
