"""From a template and its data to a PDF, with fonts that can print every name, or a notice."""

import json
import re
import unicodedata
from functools import cache
from importlib.resources import files
from typing import Any

import typst

_ASSETS = files("dockline.reports") / "assets"
_UNPRINTABLE = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def typeset(template: str, data: dict[str, Any]) -> bytes:
    """The data reaches typst as JSON and never as markup, so any name stays text."""
    text = json.dumps(_printable(data), ensure_ascii=False)
    fonts = _fonts(system=False)
    if missing := _without_glyph(set(text), fonts):
        fonts = _fonts(system=True)  # only now, since reading them all is slow
        missing = _without_glyph(missing, fonts)
    inputs = {
        "data": text.translate(dict.fromkeys(map(ord, missing), "?")),
        "notice": _notice(missing),
    }
    path = str(_ASSETS / template)
    return typst.compile(path, font_paths=fonts, sys_inputs=inputs, pdf_tags=False)


def _printable(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _printable(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_printable(item) for item in value]
    return _UNPRINTABLE.sub(" ", value) if isinstance(value, str) else value


@cache
def _fonts(system: bool) -> typst.Fonts:
    return typst.Fonts(include_system_fonts=system, font_paths=[str(_ASSETS / "fonts")])


def _without_glyph(characters: set[str], fonts: typst.Fonts) -> set[str]:
    """Those that typst would print as an empty box, which it does with no warning."""
    visible = [c for c in characters if not c.isascii() and unicodedata.category(c) != "Cf"]
    inputs = {"characters": json.dumps(visible)}
    path = str(_ASSETS / "glyphs.typ")
    found = typst.query(path, "<missing>", "value", one=True, font_paths=fonts, sys_inputs=inputs)
    return set(json.loads(found))


def _notice(missing: set[str]) -> str:
    if not missing:
        return ""
    first = min(missing)
    example = unicodedata.name(first, f"U+{ord(first):04X}")
    return (
        f"A ? in a name is a character that no font here has, such as {example}. "
        "Install a font for it, restart Dockline and export again."
    )
