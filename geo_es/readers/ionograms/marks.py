"""Checks what a browser sends, or a case has kept: the marked axes, and the points that were clicked."""

import math
from dataclasses import asdict, dataclass, replace
from typing import Any, Self

from geo_es.errors import InputError
from geo_es.model.ionogram import Axis, Calibration, Pixel
from geo_es.model.limits import Quantity

_AXES_VERSION = 1
_LABELS = {"frequency": Quantity("each number", "MHz", 0, 100), "height": Quantity("each number", "km", 0, 5000)}
_PIXEL = Quantity("a pixel", "", -10, 100_000)


@dataclass(frozen=True)
class Clicks:
    end: Pixel | None = None
    echo: Pixel | None = None
    is_ordinary: bool = False

    @classmethod
    def from_json(cls, given: dict[str, Any]) -> Self:
        return cls(_pixel(given.get("end")), _pixel(given.get("echo")), given.get("is_ordinary") is True)

    def rescaled(self, old: Axis, new: Axis) -> Self:
        """Keep the clicks at their frequencies, when a drawing's axis has changed."""
        end, echo = (point and (new.px_of(old.value_at(point[0])), point[1]) for point in (self.end, self.echo))
        return replace(self, end=end, echo=echo)


def axes_to_json(axes: Calibration) -> dict[str, Any]:
    return {"version": _AXES_VERSION, **asdict(axes)}


def axes_from_json(kept: Any) -> Calibration | None:
    """Return None for anything but sound axes of this version."""
    try:
        return marked_axes(kept) if kept["version"] == _AXES_VERSION else None
    except (KeyError, TypeError, ValueError):
        return None


class BadMarks(InputError):
    """`part` is what must be marked again: "frequency", "height" or "edge"."""

    def __init__(self, part: str, reason: str) -> None:
        super().__init__(reason)
        self.part = part


def marked_axes(given: dict[str, Any]) -> Calibration | None:
    """Check as much as has been marked, in the order that it is asked for. Return None until that is all."""
    frequency = _axis(given, "frequency")
    if "height" not in given:
        return None
    height = _axis(given, "height")
    if "edge_px" not in given:
        return None
    edge_px = _PIXEL.check(given["edge_px"])
    if edge_px <= (frequency.ticks[0][0] + frequency.ticks[-1][0]) / 2:
        raise BadMarks("edge", "that is not the right-hand edge of the plot")
    return Calibration(frequency, height, edge_px)


def _axis(given: dict[str, Any], name: str) -> Axis:
    is_log = given[name]["is_log"]
    try:
        ticks = [(_PIXEL.check(px), round(_LABELS[name].check(label), 4)) for px, label in given[name]["ticks"]]
        axis = Axis.through(ticks, None if is_log is None else bool(is_log))
        if (axis.ticks[0][1] < axis.ticks[-1][1]) != (name == "frequency"):
            raise InputError("the numbers run the wrong way")
    except InputError as fault:
        raise BadMarks(name, f"on the {name} axis, {fault}") from None
    return axis


def _pixel(given: Any) -> Pixel | None:
    match given:
        case [int() | float() as x, int() | float() as y] if math.isfinite(x + y):
            return x, y
    return None
