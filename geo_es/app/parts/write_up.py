"""The buttons that take a case out of geo-es. Nothing is drawn or worded until one of them is pressed."""

import re
from functools import partial
from pathlib import Path
from typing import Any

import streamlit as st

from geo_es.analysis.cases.case import Case
from geo_es.app.parts.text import plain

_FOLDER = Path(__file__).parent
_SCRIPT, _CONTROLS = ((_FOLDER / name).read_text(encoding="utf-8") for name in ("write_up.js", "ionogram/controls.css"))
_STYLE = """
section { width: min(26rem, 76vw); }
.row { margin-top: 0.4rem; }
.row b { flex: 1; }
textarea { box-sizing: border-box; width: 100%; height: 12rem; }
textarea { background: none; color: inherit; font: inherit; font-size: 0.875rem; }
"""
_LONGEST_NAME = 24


def write_up_controls(case: Case, key: str) -> None:
    with st.container(horizontal=True, gap="xsmall", key=key):
        st.download_button(
            "Write it up",
            partial(_write_up, case),
            f"{file_stem(case)}.html",
            "text/html",
            key=f"{key}-file",
            help="Save one page with the conclusion, the figures and the working, to print or to share.",
            on_click="ignore",
            icon=":material/description:",
        )
        for label, show in (("Copy as text", _show_text), ("Save a figure", _show_figures)):
            with st.popover(label, key=f"{key}-{label}", on_change="rerun") as panel:
                if panel.open:
                    show(case, key)


def file_stem(case: Case) -> str:
    """Return a name that Windows accepts, such as geo-es-2009-01-02-2304-VK7RAE-VK4CZ."""
    names = [(call or end.name)[:_LONGEST_NAME] for call, end in ((case.call_a, case.a), (case.call_b, case.b))]
    time = (case.time_utc or "")[:16].replace("T", "-").replace(":", "")
    return "-".join(re.findall(r"\w+", " ".join(["geo-es", time, *names])))


def _write_up(case: Case) -> bytes:
    from geo_es.drawing.write_up.page import write_up_html

    return write_up_html(case).encode()


def _show_text(case: Case, key: str) -> None:
    from geo_es.analysis.cases.text import case_as_text

    _in_browser(f"{key}-text", {"text": case_as_text(case)})
    st.caption("For a chat or a forum. Anyone can paste it into a place box of geo-es, to get the same path.")


def _show_figures(case: Case, key: str) -> None:
    from geo_es.drawing.write_up.figures import case_figures, figure_file

    path, files = case.path(), []
    figures, fault = case_figures(case, path)
    for figure in figures:
        drawing, stem = figure_file(figure, path), f"{file_stem(case)}-{figure.name.replace(' ', '-')}"
        size_px = drawing.width_px, drawing.height_px
        files.append({"name": figure.name, "stem": stem, "svg": drawing.svg(figure.caption), "size_px": size_px})
    _in_browser(f"{key}-figures", {"figures": files})
    st.caption("Each is saved with its caption and credit.")
    if fault:
        st.warning(plain(fault))


def _in_browser(key: str, data: dict[str, Any]) -> None:
    part = st.components.v2.component("geo_es_write_up", html="<section></section>", css=_CONTROLS + _STYLE, js=_SCRIPT)
    part(key=key, data=data)
