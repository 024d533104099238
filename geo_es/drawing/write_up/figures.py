"""A write-up's figures. Each can also be saved by itself, with its caption and credit."""

import textwrap
from typing import NamedTuple

from geo_es.analysis.cases.case import Case
from geo_es.analysis.cases.text import MADE_UP
from geo_es.analysis.path.result import PathResult
from geo_es.analysis.path.wording import path_caption
from geo_es.drawing.charts.side_view import side_view
from geo_es.drawing.maps.path_scene import path_scene
from geo_es.drawing.maps.static import MAP_CREDIT, static_map
from geo_es.drawing.svg import Drawing, text
from geo_es.drawing.write_up.ionogram import marked_ionogram
from geo_es.errors import InputError

_SAVED_WIDTH_PX, _MARGIN_PX = 640, 16
_LINE_PX, _LINE_LETTERS = 17, 84


class Figure(NamedTuple):
    """`name` is "map", "side view" or "ionogram"."""

    name: str
    drawing: Drawing
    caption: str
    credit: str


def case_figures(case: Case, path: PathResult) -> tuple[list[Figure], str]:
    """Return the figures, and why the ionogram is not among them if it is damaged."""
    point = "its reflection point" if path.hops == 1 else f"its {path.hops} reflection points"
    caption = f"The path, {point} and the nearest ionosondes. A circle is what an ionosonde sees of the Es layer."
    # A measured height shapes both drawings.
    measured = [MADE_UP] * case.readings.is_made_up + [*case.readings.credits] if path.deciding() else []
    chart = static_map(path_scene(path, with_others=False), path.midpoint)
    figures = [
        Figure("map", chart, caption, " ".join([MAP_CREDIT, *measured])),
        Figure("side view", *side_view(path), " ".join(["Geometry after Roger Harrison VK2ZRH.", *measured])),
    ]
    try:
        if case.ionogram:
            figures.append(Figure("ionogram", *marked_ionogram(case, case.ionogram, path), case.ionogram.credit))
    except InputError as fault:
        return figures, f"The ionogram cannot be shown: {fault}."
    return figures, ""


def figure_file(figure: Figure, path: PathResult) -> Drawing:
    """Return the figure on white, with the case's title above it and its caption and credit below."""
    parts, top_px = [], float(_MARGIN_PX)

    def paragraph(words: str, letters: int, style: str) -> None:
        nonlocal top_px
        for line in textwrap.wrap(words, letters):
            parts.append(text(line, complex(_MARGIN_PX, top_px + _LINE_PX / 2), f'text-anchor="start" {style}'))
            top_px += _LINE_PX
        top_px += _LINE_PX / 2

    drawing, width_px = figure.drawing, _SAVED_WIDTH_PX - 2 * _MARGIN_PX
    height_px = round(drawing.height_px * width_px / drawing.width_px)
    paragraph(path_caption(path), _LINE_LETTERS - 14, 'font-size="14" font-weight="700"')
    place = f'x="{_MARGIN_PX}" y="{top_px:g}" width="{width_px}" height="{height_px}"'
    parts.append(f"<svg {place}>{drawing.svg(figure.name)}</svg>")
    top_px += height_px + _LINE_PX / 2
    paragraph(figure.caption, _LINE_LETTERS + 8, "")
    paragraph(f"{figure.credit} Made with geo-es.".lstrip(), _LINE_LETTERS + 24, 'font-size="11" opacity=".75"')
    paper = '<rect width="100%" height="100%" fill="#fff"/>'
    body = f'{paper}<g color="#1d2630" font-family="Arial, Helvetica, sans-serif">{"".join(parts)}</g>'
    return Drawing(_SAVED_WIDTH_PX, round(top_px + _MARGIN_PX / 2), body)
