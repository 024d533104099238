"""geo-es: sporadic-E paths, ionosonde views and MUFs. docs/api.md describes these names."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from geo_es.analysis.cases.case import Case
    from geo_es.analysis.cases.files import read_cases
    from geo_es.analysis.hop.figures import HopResult, analyse_hop
    from geo_es.analysis.log.check import check_log, stream_log
    from geo_es.analysis.log.result import LogResult
    from geo_es.analysis.opening.analyse import analyse_opening
    from geo_es.analysis.opening.result import OpeningResult
    from geo_es.analysis.path.analyse import analyse_path
    from geo_es.analysis.path.result import PathResult
    from geo_es.analysis.plan.planner import plan_beacons
    from geo_es.analysis.plan.result import PlanResult
    from geo_es.analysis.soundings.fetching import fetch_soundings
    from geo_es.analysis.soundings.loading import read_soundings
    from geo_es.analysis.soundings.series import Soundings
    from geo_es.analysis.views.pairs import check_pairs
    from geo_es.drawing.exports.map_file import save_map
    from geo_es.errors import InputError
    from geo_es.places import Place, find_place
    from geo_es.records.beacons.listed import read_beacons

__version__ = "0.3.0"
__all__ = [
    "Case",
    "HopResult",
    "InputError",
    "LogResult",
    "OpeningResult",
    "PathResult",
    "Place",
    "PlanResult",
    "Soundings",
    "analyse_hop",
    "analyse_opening",
    "analyse_path",
    "check_log",
    "check_pairs",
    "fetch_soundings",
    "find_place",
    "plan_beacons",
    "read_beacons",
    "read_cases",
    "read_soundings",
    "save_map",
    "stream_log",
]

# Each name is imported on first use, so that a command loads only what it needs. The module paths are not public.
_MODULE_OF = {
    "Case": "geo_es.analysis.cases.case",
    "HopResult": "geo_es.analysis.hop.figures",
    "InputError": "geo_es.errors",
    "LogResult": "geo_es.analysis.log.result",
    "OpeningResult": "geo_es.analysis.opening.analyse",
    "PathResult": "geo_es.analysis.path.result",
    "Place": "geo_es.places",
    "PlanResult": "geo_es.analysis.plan.result",
    "Soundings": "geo_es.analysis.soundings.series",
    "analyse_hop": "geo_es.analysis.hop.figures",
    "analyse_opening": "geo_es.analysis.opening.analyse",
    "analyse_path": "geo_es.analysis.path.analyse",
    "check_log": "geo_es.analysis.log.check",
    "check_pairs": "geo_es.analysis.views.pairs",
    "fetch_soundings": "geo_es.analysis.soundings.fetching",
    "find_place": "geo_es.places",
    "plan_beacons": "geo_es.analysis.plan.planner",
    "read_beacons": "geo_es.records.beacons.listed",
    "read_cases": "geo_es.analysis.cases.files",
    "read_soundings": "geo_es.analysis.soundings.loading",
    "save_map": "geo_es.drawing.exports.map_file",
    "stream_log": "geo_es.analysis.log.check",
}

if not TYPE_CHECKING:  # hidden from editors, so that they still flag a misspelt name

    def __getattr__(name: str) -> Any:
        if name not in _MODULE_OF:
            raise AttributeError(f"module 'geo_es' has no attribute {name!r}")
        globals()[name] = getattr(import_module(_MODULE_OF[name]), name)
        return globals()[name]


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
