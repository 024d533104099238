"""Small pieces of English that sentences all over the product share."""

import math
from collections.abc import Sequence

# Not calendar.month_name, which follows the system's language.
MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_ROUND_ODDS = (5, 10, 15, 20, 25, 30, 50, 100, 150, 200, 250, 300, 500, 1000)


def counted(count: int, noun: str) -> str:
    """Return '1 contact' or '1,200 contacts'."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def some_of(names: Sequence[str], most: int) -> str:
    """Return 'A and B', or 'A, B, and 3 more'."""
    if len(names) > most:
        return f"{', '.join(names[:most])}, and {len(names) - most:,} more"
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def percent(share: float) -> str:
    if share < 0.005:
        return "under 1%"
    return "over 99%" if share > 0.995 else f"{share:.0%}"


def bearing_words(bearing_deg: float) -> str:
    return f"{round(bearing_deg) % 360}°"


def printable(text: str) -> str:
    """Return a text with a space for each line break, control character or half of a character."""
    return "".join(each if each.isprintable() else " " for each in text)


def one_figure(number: float) -> float:
    return float(f"{number:.1g}")


def how_often(share: float, about: str = "about ") -> str:
    """Say a share to one significant figure, as in 'about 1 time in 25'."""
    if share < 0.00095:
        return "less than 1 time in 1,000"
    if share >= 0.95:
        return "nearly always"
    if share >= 0.25:
        return f"{about}{round(10 * share)} times in 10"
    once_in = min(_ROUND_ODDS, key=lambda times: abs(math.log(times * one_figure(share))))
    return f"{about}1 time in {once_in:,}"


def about_hours(hours: float) -> str:
    return "under 1 hour" if hours < 0.95 else f"about {counted(int(one_figure(hours)), 'hour')}"


def month_name(month: int) -> str:
    return MONTH_NAMES[month - 1]


# What goes before a foEs, by the name of its bound.
BOUND_WORDS = {None: "", "lower": "at least ", "upper": "at most "}
