"""What came of a fetch: a reading; the ionosonde saw no Es; the service has nothing; or we could not ask."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from geo_es.analysis.views.network import catalogue
from geo_es.radio.stations import FetchState
from geo_es.wording import some_of

_MOST_NAMES = 3


class FetchResult(NamedTuple):
    """What one service gave for one ionosonde. A fetch that failed part of the way may still have soundings."""

    ionosonde: str
    service: str
    state: FetchState
    cause: str = ""
    has_soundings: bool = False
    es_seen: bool = False

    def to_dict(self) -> dict[str, Any]:
        return {
            "ionosonde": self.ionosonde,
            "service": self.service,
            "state": self.state.value,
            "cause": self.cause or None,
        }


def outcome_text(results: Sequence[FetchResult]) -> str:
    """Return one sentence, with a failure first. "Nothing" is said only where every service that was asked said so."""
    failed = [each for each in results if each.state == FetchState.FAILED]
    with_es = _names(each for each in results if each.es_seen)
    without_es = [name for name in _names(each for each in results if each.has_soundings) if name not in with_es]
    told = {*with_es, *without_es, *_names(failed)}
    empty = [each for each in results if _names([each])[0] not in told]
    clauses = []
    if failed:
        causes = "; ".join({each.service: each.cause for each in failed}.values())
        clauses.append(f"the fetch for {some_of(_names(failed), _MOST_NAMES)} failed ({causes})")
    if with_es:
        clauses.append(f"readings came from {some_of(with_es, _MOST_NAMES)}")
    if without_es:
        clauses.append(f"{some_of(without_es, _MOST_NAMES)} saw no Es")
    if empty:
        services = list(dict.fromkeys(each.service for each in empty))
        have = f"{' and '.join(services)} {'has' if len(services) == 1 else 'have'}"
        clauses.append(f"{have} nothing from {some_of(_names(empty), _MOST_NAMES)} for that time")
    sentence = "; ".join(clauses)
    return sentence and f"{sentence[0].upper()}{sentence[1:]}."


def _names(results: Iterable[FetchResult]) -> list[str]:
    return list(dict.fromkeys(catalogue().station(each.ionosonde).name for each in results))
