"""geo-es: sporadic-E paths, ionosonde views and MUFs. docs/api.md describes these names."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from geo_es.analysis.beacon_list import read_beacons
    from geo_es.analysis.fetching import fetch_soundings
    from geo_es.analysis.hop import HopResult, analyse_hop
    from geo_es.analysis.log_check import LogResult, check_log, stream_log
    from geo_es.analysis.opening import OpeningResult, analyse_opening
    from geo_es.analysis.pairs import check_pairs
    from geo_es.analysis.path import analyse_path
    from geo_es.analysis.path_result import PathResult
    from geo_es.analysis.places import Place, find_place
    from geo_es.analysis.plan import PlanResult, plan_beacons
    from geo_es.analysis.soundings import Soundings, read_soundings
    from geo_es.drawing.export import save_map
    from geo_es.errors import InputError

__version__ = "0.1.0"
__all__ = [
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
    "read_soundings",
    "save_map",
    "stream_log",
]

# Names are imported on first use, lightest module first, so that a command loads only what it needs.
_MODULES = (
    "errors analysis.places analysis.hop analysis.pairs analysis.soundings analysis.path analysis.log_check "
    "analysis.beacon_list analysis.opening analysis.plan analysis.fetching drawing.export"
)


def __getattr__(name: str) -> Any:
    for module_name in _MODULES.split() if name in __all__ else ():
        if hasattr(module := import_module(f"geo_es.{module_name}"), name):
            globals()[name] = getattr(module, name)
            return globals()[name]
    raise AttributeError(f"module 'geo_es' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
