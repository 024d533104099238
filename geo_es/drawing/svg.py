"""What our SVG pictures share. Positions are complex numbers, in pixels, with the imaginary part downwards."""

from html import escape
from typing import NamedTuple, Self

from geo_es.drawing.styles import Style
from geo_es.wording import printable

TEXT_HEIGHT_PX, LETTER_PX = 13.0, 7.0
# Outlines of the symbols, one unit across.
_SYMBOLS = {
    "square": "M-.5-.5h1v1h-1z",
    "diamond": "M0-.7L.7 0 0 .7-.7 0z",
    "triangle": "M0-.55L.55 .45h-1.1z",
    "bar": "M-.5-.15h1v.3h-1z",
    "cross": "M-.35-.5L0-.15 .35-.5 .5-.35 .15 0 .5 .35 .35 .5 0 .15-.35 .5-.5 .35-.15 0-.5-.35z",
}
_CIRCLE = "M-.5 0a.5 .5 0 1 0 1 0a.5 .5 0 1 0-1 0z"
_LEGEND_ROW_PX = 17


class Box(NamedTuple):
    """The room that a label takes."""

    centre: complex
    width: float
    height: float = TEXT_HEIGHT_PX

    def overlaps(self, other: Self) -> bool:
        apart = self.centre - other.centre
        return 2 * abs(apart.real) < self.width + other.width and 2 * abs(apart.imag) < self.height + other.height


class Drawing(NamedTuple):
    """`body` is SVG markup, drawn from the top left."""

    width_px: float
    height_px: float
    body: str

    def svg(self, description: str) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {self.width_px:g} {self.height_px:g}" role="img" '
            f'aria-label="{escaped(description)}" font-size="13" text-anchor="middle">{self.body}</svg>'
        )

    def with_legend(self, styles: list[Style]) -> "Drawing":
        entries, at = [], complex(0, self.height_px + _LEGEND_ROW_PX * 0.7)
        for style in (style for style in dict.fromkeys(styles) if style.legend):
            width_px = 34 + 6.2 * len(style.legend)
            if at.real + width_px > self.width_px:
                at = complex(0, at.imag + _LEGEND_ROW_PX)
            swatch = {"line": "h18", "area": "m0-5h18v10h-18z"}.get(style.shape)
            entries.append(stroke(f"M{xy(at + 1)}{swatch}", style) if swatch else symbol(style, at + 10))
            entries.append(text(style.legend, at + 23, 'text-anchor="start" font-size="12"'))
            at += width_px
        return Drawing(self.width_px, round(at.imag + _LEGEND_ROW_PX / 2), self.body + "".join(entries))


def escaped(words: str) -> str:
    """XML has no way to hold a control character."""
    return escape(printable(words))


def xy(at: complex) -> str:
    return f"{at.real:.1f} {at.imag:.1f}"


def text(words: str, at: complex, style: str = "") -> str:
    return f'<text x="{at.real:.1f}" y="{at.imag:.1f}" dy=".35em" fill="currentColor" {style}>{escaped(words)}</text>'


def stroke(steps: str, style: Style) -> str:
    fill = f'fill="{style.colour}" fill-opacity="{style.fill}"' if style.fill else 'fill="none"'
    dash = ' stroke-dasharray="5 3"' if style.dash else ""
    return f'<path d="{steps}" {fill} stroke="{style.colour}" stroke-width="{style.size}"{dash}/>'


def symbol(style: Style, at: complex, tooltip: str = "", opacity: float = 1.0) -> str:
    paint = f'fill="{style.colour}"'
    if style.shape == "hollow":
        paint = f'fill="transparent" stroke="{style.colour}" stroke-width=".2"'
    place = f'transform="translate({xy(at)}) scale({0.85 * style.size:.1f})" opacity="{opacity:.2f}"'
    title = tooltip and f"<title>{escaped(tooltip)}</title>"
    return f'<path d="{_SYMBOLS.get(style.shape, _CIRCLE)}" {paint} {place}>{title}</path>'


def boxes_beside(at: complex, width: float) -> list[Box]:
    """Return the places for a symbol's label, the best first."""
    across, down = width / 2 + 8, 1j * TEXT_HEIGHT_PX
    corners = [side * (across - slide) + up * down for slide in (6, 22) for up in (-1, 1) for side in (1, -1)]
    return [Box(at + offset, width) for offset in (across, -across, -down, down, *corners)]
