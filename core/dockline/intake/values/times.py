"""Times of day, dates, lengths of time and windows."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from dockline.intake.values.cells import BadValue, plain
from dockline.intake.values.units import SECONDS_IN, TIME_UNITS
from dockline.intake.words import means

DATE_ORDERS = ("day first", "month first")
SERIAL_ZERO = datetime(1899, 12, 30)  # from which a spreadsheet counts days

_DAYS = r"(?:(?P<days>[+-]?\d{1,7}) ?d(?:ays?)?,? ?)?"
_SECONDS = r"(?P<seconds>[0-5]\d(?:[.,]\d+)?)"
_O_CLOCK = r"(?: ?hr?s?| uhr| uur)"
_CLOCK_FORMS = [
    re.compile(pattern)
    for pattern in [
        rf"{_DAYS}(?P<hours>\d{{1,4}}):(?P<minutes>[0-5]\d)(?::{_SECONDS})?{_O_CLOCK}?",  # 25:30
        rf"{_DAYS}(?P<hours>\d\d?):(?P<minutes>[0-5]?\d):(?P<seconds>[0-5]?\d)",  # 6:0:0
        r"(?P<hours>\d\d?):(?P<minutes>0)",
        rf"{_DAYS}(?P<hours>0?\d|1[0-2])(?:[:.](?P<minutes>[0-5]\d)(?::{_SECONDS})?)?"
        r" ?(?P<half>[ap])\.? ?m\.?",  # 8:30 AM and 1pm
        r"(?P<hours>\d\d?) ?h ?(?P<minutes>[0-5]\d)?",  # 8h30
        r"(?P<hours>\d\d?)(?:\.(?P<minutes>[0-5]\d))? ?(?:uhr|uur)",
        r"p(?:(?P<days>\d{1,7})d)?t(?=\d)(?:(?P<hours>\d{1,7})h)?(?:(?P<minutes>\d{1,7})m)?"
        r"(?:(?P<seconds>\d{1,9}(?:\.\d+)?)s)?",  # PT25H30M00S, from ods
    ]
]
_CLOCK_WORDS = {"noon": "12:00", "midday": "12:00", "midnight": "24:00"}
_HALF_DAY_WORDS = {"ق.ظ": "am", "ب.ظ": "pm", "ص": "am", "م": "pm"}  # Persian, then Arabic
_HALF_DAY_FIRST = {"上午": "am", "下午": "pm"}

_DAY_FIRST, _MONTH_FIRST = DATE_ORDERS
_EITHER_ORDER = ["%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%d.%m.%Y", "%d.%m.%y", "%d-%b-%Y", "%d-%b-%y"]
_EITHER_ORDER += ["%d %b %Y", "%d %B %Y", "%b %d, %Y", "%B %d, %Y", "%b %d %Y", "%B %d %Y"]
_DATE_FORMS = {
    _DAY_FIRST: [*_EITHER_ORDER, "%d/%m/%Y", "%d/%m/%y", "%d-%m-%Y", "%d-%m-%y"],
    _MONTH_FIRST: [*_EITHER_ORDER, "%m/%d/%Y", "%m/%d/%y", "%m-%d-%Y", "%m-%d-%y"],
}
_DATED = re.compile(
    r"(?P<date>\d+[-/.]\w+?[-/.]\d+|\d+ [a-z]+ \d{4}|[a-z]+ \d+,? \d{4})"
    r"(?:(?:t|,? )(?P<clock>.+?) ?(?P<zone>z|utc|[+-]\d\d:?\d\d)?)?"
)
_SPAN = re.compile(r"(\d+(?:\.\d+)?) ?([a-z]+) ?")
_WINDOW_DASHES = [
    re.compile(dash)
    for dash in (r" (?:-|to|until|bis|a|à|às|até|hasta|alle|tot|до|تا) ", r"-|~|至|\.\.")
]
_WINDOW_OPENERS = ("from", "de", "das", "dalle", "von", "van", "с", "از")
_BRACKETED = re.compile(r"[(\[] ?([\d:.]+) ?[,;-] ?([\d:.]+) ?[)\]]")  # [480, 720]
_WINDOW_LIST = re.compile(r"[;,|&/+]| (?:and|or) |(?<=[\dm]) (?=\d)")
_LONGEST = 400


class Moment(NamedTuple):
    minutes: float
    on_clock: bool = False
    day: int | None = None  # the date's ordinal, if a date was given
    zone: str = ""


def clock_minutes(text: str) -> float | None:
    """Minutes from midnight, if the plain text is a clock time."""
    text = _CLOCK_WORDS.get(text, text)[:_LONGEST]
    clock, _, half = text.rpartition(" ")
    if half in _HALF_DAY_WORDS:
        text = clock + _HALF_DAY_WORDS[half]
    elif text[:2] in _HALF_DAY_FIRST:
        text = text[2:].strip() + _HALF_DAY_FIRST[text[:2]]
    found = next(filter(None, (form.fullmatch(text) for form in _CLOCK_FORMS)), None)
    if not found:
        return None
    parts = {name: part for name, part in found.groupdict().items() if part}
    hours = int(parts.get("hours", 0))
    if "half" in parts:
        hours = hours % 12 + 12 * (parts["half"] == "p")
    minutes = (int(parts.get("days", 0)) * 24 + hours) * 60 + int(parts.get("minutes", 0))
    return float(minutes + Fraction(parts.get("seconds", "0").replace(",", ".")) / 60)


def colonless_minutes(text: str) -> int | None:
    """Minutes from midnight in `1730` or `17.30`, which as a number is 17.3."""
    if pointed := re.fullmatch(r"(\d\d?)(?:[.,]([0-5]\d?))?", text):
        hours, minutes = pointed[1], (pointed[2] or "").ljust(2, "0")
        if pointed[2] or int(hours) <= 24:
            return int(hours) * 60 + int(minutes)
    digits = re.fullmatch(r"(\d{0,2})([0-5]\d)", text)
    return int(digits[1] or 0) * 60 + int(digits[2]) if digits else None


def span_minutes(text: str) -> float | None:
    """Minutes in `0:45`, `1h 30m` or `1 hour 5 min`."""
    text = plain(text)[:_LONGEST]
    spans = _SPAN.findall(text)
    if len(spans) > 1 and not _SPAN.sub("", text) and all(u in TIME_UNITS for _, u in spans):
        return sum(float(amount) * SECONDS_IN[TIME_UNITS[unit]] for amount, unit in spans) / 60
    return None if text in _CLOCK_WORDS else clock_minutes(text)


@lru_cache(maxsize=2**14)
def moments(text: str) -> dict[str, Moment]:
    """The clock time, or date and time, under each order of day and month that gives one."""
    text = plain(text)[:_LONGEST]
    if (minutes := clock_minutes(text)) is not None:
        return dict.fromkeys(DATE_ORDERS, Moment(minutes, True))
    dated = _DATED.fullmatch(text)
    if not dated or (minutes := clock_minutes(dated["clock"] or "0:00")) is None:
        return {}
    zone = re.sub(r"z|utc|[+-]00:?00|:", "", dated["zone"] or "")
    days = _days(dated["date"])
    return {order: Moment(minutes, True, day, zone) for order, day in days.items()}


@lru_cache(maxsize=1024)
def _days(text: str) -> dict[str, int]:
    days = {}
    for order, forms in _DATE_FORMS.items():
        for form in forms:
            with suppress(ValueError):
                days[order] = datetime.strptime(text, form).toordinal()
                break
    return days


def has_days(cell: str | float) -> bool:
    """Whether it is written as `1d 02:00` is."""
    return isinstance(cell, str) and bool(re.match(r"[+-]?\d+ ?d", cell))


def is_bare_date(text: str) -> bool:
    dated = _DATED.fullmatch(plain(text)[:_LONGEST])
    return bool(dated and dated["clock"] in (None, "00:00:00") and moments(text))


def settle_date_order(texts: Iterable[str]) -> str | None:
    """The order that fits every date, or either if they are all one day and it cannot matter."""
    dated = [m for m in map(moments, set(texts)) if any(moment.day for moment in m.values())]
    fitting = [order for order in DATE_ORDERS if all(order in options for options in dated)]
    if len(fitting) == 2 and len({options[_DAY_FIRST].day for options in dated}) > 1:
        return None
    return fitting[0] if fitting else None


def parse_moment(text: str, order: str | None) -> Moment | None:
    options = moments(text)
    if order in options:
        return options[order]
    if order is None and len(set(options.values())) > 1:
        first, second = (date.fromordinal(moment.day or 1) for moment in options.values())
        raise BadValue(
            f'has two readings, "{first:%d %B}" and "{second:%d %B}", and the rest of its column '
            f"does not settle which. Write dates as {first}, or set the file's date order."
        )
    if order and options:
        raise BadValue(f"is not a date with the {order}. Write dates as 2026-03-31.")
    return next(iter(options.values()), None)


def split_window(text: str) -> tuple[str, str]:
    """The two ends of `9:00 - 12:00`. In `1-3pm` the start borrows the end's half of the day."""
    text = plain(text)[:_LONGEST]
    if pair := _BRACKETED.fullmatch(text):
        return pair[1], pair[2]
    word, _, rest = text.partition(" ")
    if clock_minutes(rest) is not None and (means(word, "start") or means(word, "end")):
        return (rest, "") if means(word, "start") else ("", rest)
    text = rest if word in _WINDOW_OPENERS else text
    if is_several_windows(text):
        raise BadValue(SEVERAL_WINDOWS)
    ends = next((e for dash in _WINDOW_DASHES if len(e := dash.split(text)) == 2), None)
    if not ends or not any(ends):
        raise BadValue("is not a window. Write one such as 9:00 - 12:00.")
    start, end = (side.strip() for side in ends)
    closes = clock_minutes(end)
    if closes is not None and re.search(r"[ap]\.? ?m", end):
        opens = [m for half in "ap" if (m := clock_minutes(f"{start}{half}m")) is not None]
        if opens and not start.startswith("0"):
            hours, minutes = divmod(int(min(opens, key=lambda m: (closes - m) % 1440)), 60)
            start = f"{hours}:{minutes:02}"
    elif closes is not None and clock_minutes(start) is None and end.endswith(("uhr", "uur")):
        start = start and f"{start} uhr"
    return start, end


SEVERAL_WINDOWS = "gives several windows for one stop, and Dockline plans with one. Keep only one."


def is_several_windows(text: str) -> bool:
    """Whether the text lists windows, as `9-12; 14-16` does, or several times for one side."""
    pieces = [piece.strip() for piece in _WINDOW_LIST.split(plain(text)[:_LONGEST])]
    windows = sum(bool(re.fullmatch(r"\d[^-]*(-| to ) ?\d[^-]*", piece)) for piece in pieces)
    times = sum(clock_minutes(piece) is not None for piece in pieces)
    return windows > 1 or (times > 1 and times == len(pieces))
