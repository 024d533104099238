"""How long work tells the page or the terminal where it has got to."""

from collections.abc import Callable

# Called with the count done, the total if it is known, and the plural name of what is counted.
Progress = Callable[[int, int | None, str], object]


def no_progress(_done: int, _total: int | None, _what: str) -> None:
    pass
