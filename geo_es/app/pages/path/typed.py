"""From the Path page's boxes and readings to its path."""

from typing import Any

from geo_es.analysis.path.analyse import analyse_lower_bound, analyse_path
from geo_es.analysis.path.layer import choose_source
from geo_es.analysis.path.result import PathResult
from geo_es.app.pages.path.example import LABELS
from geo_es.app.pages.path.inputs import ENDS
from geo_es.app.pages.path.opened import path_max_gap_min, path_place, path_soundings
from geo_es.app.parts.link import Link
from geo_es.app.parts.pasting import check_ends
from geo_es.app.parts.to_path import AT_LEAST
from geo_es.app.parts.uploads import remembered

_BOUND_SIGNS = f"{AT_LEAST}>= "


def analyse(link: Link) -> PathResult:
    inputs, work_out = path_inputs(link), analyse_lower_bound if typed_bound(link) else analyse_path
    return remembered("path", (inputs, work_out), lambda: work_out(**inputs))


def path_inputs(link: Link) -> dict[str, Any]:
    """Return the arguments of `analyse_path`."""
    check_ends(link, ENDS)
    return {
        "a": path_place(link, "a"),
        "b": path_place(link, "b"),
        "height_km": link["height"],
        "freq_mhz": link.given("freq"),
        "hops": link.given("hops"),
        "chord_km": link.given("chord") or 0,
        "time_utc": link.given("time"),
        "trace": link.given("trace"),
        "doubts": link["doubts"].split(),
        "max_gap_min": path_max_gap_min(),
        **{name: link.given(name) for name in LABELS},
        **foes_source(link)[0],
    }


def foes_source(link: Link) -> tuple[dict[str, Any], str]:
    foes, ftes = (link[name].strip().lstrip(_BOUND_SIGNS) or None for name in ("foes", "ftes"))
    return choose_source(foes, ftes, link.given("gyro"), path_soundings(), link.given("time"))


def typed_bound(link: Link) -> str:
    """Return 'foEs of at least 9.4 MHz' if the value is written as a lower bound, and otherwise nothing."""
    name, text = ("foEs", link.given("foes")) if link.given("foes") else ("ftEs", link.given("ftes") or "")
    value = text.lstrip(_BOUND_SIGNS)
    return f"{name} of at least {value} MHz" if value not in (text, "") else ""
