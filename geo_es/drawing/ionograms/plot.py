"""The frame of a drawn ionogram, and the marks that go on it."""

import html
import math
from collections.abc import Iterable

from geo_es.drawing.styles import BLUE
from geo_es.model.ionogram import Axis, Calibration

WIDTH_PX, HEIGHT_PX = 480, 270
_LEFT, _RIGHT, _TOP, _BOTTOM = 38, 470, 24, 238
_LOWEST_KM = 50
_LETTER_PX = 7

Point = tuple[float, float]  # MHz, km


class Plot:
    def __init__(self, top_mhz: float, top_km: float) -> None:
        self.top_mhz, self.top_km = top_mhz, top_km
        frequency, height = Axis(((_LEFT, 0), (_RIGHT, top_mhz))), Axis(((_TOP, top_km), (_BOTTOM, _LOWEST_KM)))
        self.axes = Calibration(frequency, height, _RIGHT)
        self._parts: list[str] = []
        self._frame()

    def trace(self, points: Iterable[Point], colour: str, width_px: float = 2, name: str = "") -> None:
        """A point off the plot, or with no height, leaves a gap."""
        steps, is_joined = [], False
        for mhz, km in points:
            if is_shown := _LOWEST_KM <= km <= self.top_km:
                steps.append("{}{:.1f} {:.1f}h0".format("L" if is_joined else "M", *self._px(mhz, km)))
            is_joined = is_shown
        self._stroke("".join(steps), colour, width_px, f'stroke-linecap="round" class="{name}"')

    def dots(self, points: Iterable[Point], colour: str) -> None:
        steps = ("M{:.1f} {:.1f}h0".format(*self._px(*point)) for point in points)
        self._stroke("".join(steps), colour, 2.5, 'stroke-linecap="round"')

    def label(self, point: Point, words: str, right_px: float = 0, down_px: float = 0) -> None:
        """Write beside a point. Words that stand well off are joined to it by a line."""
        x, y = self._px(*point)
        half_px = len(words) * _LETTER_PX / 2
        middle = min(max(x + right_px, _LEFT + half_px), WIDTH_PX - half_px)
        baseline = min(y + down_px, _BOTTOM - 2)
        if abs(down_px) > 20:
            self._stroke(f"M{x:.1f} {y:.1f}V{baseline + (3 if down_px < 0 else -11):.1f}", "currentColor", 0.7)
        self._text(middle, baseline, words)

    def level(self, km: float, words: str) -> None:
        y = self.axes.height.px_of(km)
        self._stroke(f"M{_LEFT} {y:.1f}H{_RIGHT}", "currentColor", 0.7, 'stroke-dasharray="2 3"')
        self._text(_RIGHT - 3, y - 4, words, "end")

    def needed(self, foes_mhz: float | None) -> None:
        if foes_mhz is None:
            return
        x, words = self.axes.frequency.px_of(min(foes_mhz, self.top_mhz)), needed_label(foes_mhz)
        if foes_mhz <= self.top_mhz:
            self._stroke(f"M{x:.1f} {_TOP}V{_BOTTOM}", BLUE, 2, 'stroke-dasharray="6 3" class="needed"')
        else:
            words += " →"
        is_left = x > WIDTH_PX / 2
        self._text(x + (-5 if is_left else 5), _TOP + 14, words, "end" if is_left else "start")

    def svg(self, title: str, description: str) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH_PX} {HEIGHT_PX}" role="img" '
            f'aria-label="{html.escape(f"{title}. {description}")}" font-size="13" fill="currentColor">'
            f'<text x="{_LEFT}" y="15" font-weight="600">{html.escape(title)}</text>{"".join(self._parts)}</svg>'
        )

    def _frame(self) -> None:
        step_mhz = next(step for step in (1, 2, 5, 10, 20) if self.top_mhz / step <= 12)
        step_km = 50 if self.top_km <= 350 else 100
        for mhz in range(0, math.floor(self.top_mhz) + 1, step_mhz):
            x = self.axes.frequency.px_of(mhz)
            self._stroke(f"M{x:.1f} {_TOP}V{_BOTTOM + 4}", "#8884", 1)
            self._text(x, _BOTTOM + 16, str(mhz))
        for km in range(100, math.floor(self.top_km) + 1, step_km):
            y = self.axes.height.px_of(km)
            self._stroke(f"M{_LEFT - 4} {y:.1f}H{_RIGHT}", "#8884", 1)
            self._text(_LEFT - 6, y + 4, str(km), "end")
        self._stroke(f"M{_LEFT} {_TOP}H{_RIGHT}V{_BOTTOM}H{_LEFT}Z", "#888", 1)
        self._text(WIDTH_PX / 2, HEIGHT_PX - 3, "Frequency, MHz")
        self._text(_LEFT - 6, 13, "km", "end")

    def _px(self, mhz: float, km: float) -> tuple[float, float]:
        return self.axes.frequency.px_of(mhz), self.axes.height.px_of(km)

    def _stroke(self, steps: str, colour: str, width_px: float, more: str = "") -> None:
        self._parts.append(f'<path d="{steps}" fill="none" stroke="{colour}" stroke-width="{width_px}" {more}/>')

    def _text(self, x: float, y: float, words: str, anchor: str = "middle") -> None:
        self._parts.append(f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{html.escape(words)}</text>')


def needed_label(mhz: float, name: str = "foEs") -> str:
    return f"needs {name} {mhz:.1f}"
