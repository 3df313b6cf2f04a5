"""The face that Matplotlib bundles, and system fonts for the characters that it lacks."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path

import matplotlib
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font, LoadFlags

FAMILY = "DejaVu Sans"
SCREEN_SIZE = 0.88
"""At this share of the size, the face looks as large as the screen's Source Sans."""

_BUNDLED = Path(matplotlib.get_data_path(), "fonts", "ttf")
_UNKNOWN_ADVANCE = 1.15
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ufffe\uffff]")


def printable(text: str) -> str:
    r"""With the replacement character for those that XML or TeX would refuse a whole file for.

    >>> printable("a\x01b") == "a\ufffdb"
    True
    """
    return _UNPRINTABLE.sub("\N{REPLACEMENT CHARACTER}", text)


def text_width(text: str, size: float, bold: bool = False) -> float:
    """The width of text whose size on the screen is `size`."""
    return size * SCREEN_SIZE * sum(_advance(character, bold) for character in text)


def families_for(texts: Iterable[str]) -> tuple[list[str], str]:
    """The families that draw these texts, and the characters that none at hand has."""
    wanted = {each for text in texts for each in text if not each.isspace()}
    # The bold face has fewer characters than the regular one, and both are used.
    missing = {each for each in wanted if not all(_has(bold, each) for bold in (False, True))}
    families = [FAMILY]
    for path in _system_fonts() if missing else ():
        family, characters = _coverage(path)
        if family not in families and any(ord(each) in characters for each in missing):
            _register(path)
            families.append(family)
            missing = {each for each in missing if ord(each) not in characters}
        if not missing:
            break
    return families, "".join(sorted(missing))


@cache
def _bundled(bold: bool) -> str:
    return str(_BUNDLED / f"DejaVuSans{'-Bold' * bold}.ttf")


def _has(bold: bool, character: str) -> bool:
    return ord(character) in _coverage(_bundled(bold))[1]


@lru_cache(maxsize=4096)
def _advance(character: str, bold: bool) -> float:
    if not _has(bold, character):
        return _UNKNOWN_ADVANCE
    font = FT2Font(_bundled(bold))
    font.set_size(100, 72)
    return font.load_char(ord(character), LoadFlags.NO_HINTING).linearHoriAdvance / 65536 / 100


def _system_fonts() -> list[str]:
    """Upright sans-serif faces first, to go with the bundled one."""

    def rank(path: str) -> tuple[bool, bool, str]:
        name = Path(path).stem.lower()
        return any(style in name for style in ("bold", "italic", "obl")), "sans" not in name, path

    paths = font_manager.findSystemFonts()
    return sorted((each for each in paths if "lastresort" not in each.lower()), key=rank)


@lru_cache(maxsize=512)
def _coverage(path: str) -> tuple[str, frozenset[int]]:
    try:
        font = FT2Font(path)
    except (OSError, RuntimeError):
        return "", frozenset()
    # Fonts of coloured emoji hold bitmaps, which Matplotlib cannot draw.
    return font.family_name, frozenset(font.get_charmap() if font.scalable else ())


@cache
def _register(path: str) -> None:
    """Matplotlib's own list is cached on disk, and misses fonts that were installed later."""
    if all(known.fname != path for known in font_manager.fontManager.ttflist):
        font_manager.fontManager.addfont(path)
