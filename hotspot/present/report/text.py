"""Numbers and names as the page and the workbook show them."""

import math
import re
from collections.abc import Iterable
from unicodedata import east_asian_width

from markupsafe import Markup, escape

from hotspot.core.units import parse_units
from hotspot.results import Results

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff\u202a-\u202e\u2066-\u2069]")
_COMMAND = re.compile(r"`hotspot [a-z]|^Write the report with --full")
ABSENT = "–"
SIDES = ("side L", "side R", "mean of sides L and R")


def clean(text: str) -> str:
    """Without the characters that XML forbids, or that would reverse the figures beside them."""
    return text if text.isprintable() else _UNPRINTABLE.sub("\ufffd", text.replace("\r\n", "\n"))


def css_text(text: str) -> Markup:
    """Every character as an escape, so that none can end the string or the style element."""
    return Markup("".join(f"\\{ord(character):06x}" for character in clean(text)))


def on_paper(text: str) -> Markup:
    """Escaped. A sentence about a command shows on the screen only: the reader of a print has no program."""
    if "`hotspot " not in text and "--" not in text:
        return escape(text)
    marked = Markup(" ").join(
        Markup('<span class="screen">{}</span>').format(each) if _COMMAND.search(each) else each
        for each in _sentences(text)
    )
    option = Markup('<span class="screen">--all</span><span class="all-points"></span> lists')
    return marked.replace("--all lists", option)


def without_commands(text: str) -> str:
    """As `on_paper` prints it, for a page that is passed on to people who have no program."""
    kept = " ".join(each for each in _sentences(text) if not _COMMAND.search(each))
    kept = kept.replace("; --all lists", "; the table of all points lists")
    return kept.replace("--all lists", "The table of all points lists")


def _sentences(text: str) -> list[str]:
    return re.split(r"(?<=\.) ", text.replace("; `hotspot ", ". `hotspot "))


def sentence(text: str) -> str:
    """With a capital, unless it starts with a symbol or a job key."""
    return text[0].upper() + text[1:] if re.match(r"(a|[a-z]{2,})[ :,]", text) else text


def breadth(text: str) -> int:
    """In the widths of a figure. A Korean, Chinese or Japanese character takes two."""
    return len(text) if text.isascii() else sum(2 if east_asian_width(each) in "WF" else 1 for each in text)


def fixed(value: float, decimals: int = 1) -> str:
    return ABSENT if math.isnan(value) else f"{round(float(value), decimals) + 0.0:.{decimals}f}"


def rounded_up(value: float, decimals: int) -> str:
    if not value < 1e5:
        return ABSENT if math.isnan(value) else f"{value:.3g}"
    return f"{math.ceil(round(value * 10**decimals, 9)) / 10**decimals:.{decimals}f}"


def damage_text(damage: float, limit: float, decimals: int = 3) -> str:
    """A damage just over the limit never shows as the limit."""
    close = damage > limit >= round(damage, decimals)
    return rounded_up(damage, decimals) if close or damage >= 1e5 else fixed(damage, decimals)


def point(results: Results, coordinates: Iterable[float]) -> str:
    """In the model's unit, to a millimetre."""
    decimals = math.ceil(math.log10(parse_units(results.job.model.units).millimetres))
    return ", ".join(fixed(value, decimals) for value in coordinates)


def id_of(results: Results, spot: int) -> str:
    return str(results.ids[spot].decode())


def name_of(results: Results, spot: int) -> str:
    """Empty where the name only repeats the id, as in a stress table."""
    name = results.names[results.name[spot]]
    return "" if name == id_of(results, spot) else str(name)
