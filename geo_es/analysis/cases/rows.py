"""A case's results in one row, for lists, counts and charts."""

import hashlib
import json
import math
from dataclasses import dataclass, fields, replace
from functools import cache
from pathlib import Path
from typing import Any, Self

from geo_es.analysis.cases.case import Case
from geo_es.analysis.cases.fetching import fetch_state, wants_readings
from geo_es.analysis.path.result import PathResult
from geo_es.analysis.plan.kinds import KINDS, NOT_HEARD_CONCLUSIONS, listening_kind, own_conclusion
from geo_es.analysis.soundings.conclusions import CONCLUSIONS, TRACES
from geo_es.bundled import bundled_file
from geo_es.model.mode import BOUND_NAMES, MODES
from geo_es.radio.stations import FetchState
from geo_es.wording import BOUND_WORDS, printable

_LONGEST_TEXT, _NOTES_START_CHARS = 500, 200
_CHOICES: dict[str, tuple[str | None, ...]] = {
    "foes_bound": BOUND_NAMES,
    "trace": (None, *TRACES),
    "mode": MODES,
    "conclusion": (*CONCLUSIONS, *NOT_HEARD_CONCLUSIONS),
    "kind": (None, *KINDS),
    "fetch_state": (None, *FetchState),
}


@dataclass(frozen=True)
class CaseRow:
    """`ionosonde` is None unless one could have measured `foes_mhz`.

    `kind`, `fetch_state` and `wants_readings` are only for a beacon that was listened for.
    """

    call_a: str | None
    call_b: str | None
    place_a: str
    place_b: str
    time_utc: str | None
    freq_mhz: float | None
    ionosonde: str | None
    foes_mhz: float | None
    foes_bound: str | None
    required_foes_mhz: float | None
    required_chordal_foes_mhz: float | None
    trace: str | None
    mode: str
    conclusion: str | None
    heard: bool | None
    has_ionogram: bool
    is_made_up: bool
    notes: str
    kind: str | None
    fetch_state: str | None
    wants_readings: bool
    hint: str | None

    @classmethod
    def of(cls, case: Case) -> Self:
        """Raise InputError if the case's inputs make no path."""
        path = case.path()
        sounding, foes_mhz = path.deciding(), path.foes_mhz
        code = sounding.ionosonde if sounding else path.leading()[1].code if path.could_be_measured() else None
        bound = sounding.foes_bound if sounding else None
        if case.is_lower_bound and (case.foes_mhz or case.ftes_mhz):  # the path leaves out one that proves nothing
            foes_mhz, bound = foes_mhz or replace(case, is_lower_bound=False).path().foes_mhz, "lower"
        needed_mhz = path.required_foes_mhz
        is_whole = not sounding or all(point.sounding for point in path.reflections)
        state = None if case.heard is None else fetch_state(case)
        return cls(
            *case.calls(),
            case.a.text,
            case.b.text,
            path.time_utc,
            path.freq_mhz,
            None if path.is_too_short() else code,
            foes_mhz,
            bound,
            needed_mhz,
            needed_mhz and needed_mhz * path.m_factor / path.chordal_m_factor,
            case.trace,
            path.mode,
            own_conclusion(path.conclusion, case.heard),
            case.heard,
            case.ionogram is not None,
            case.readings.is_made_up,
            case.notes,
            None if case.heard is None else listening_kind(path.conclusion, case.heard, is_whole),
            state and state.value,
            wants_readings(case, path),
            None if path.conclusion else _hint(path),
        )

    def title(self) -> str:
        a, b = (
            f"{call} in {place}" if call and not place.upper().startswith(call.upper()) else place
            for call, place in ((self.call_a, self.place_a), (self.call_b, self.place_b))
        )
        return f"{a} to {b}"

    def is_measured_contact(self) -> bool:
        """Say whether it has both a measured foEs and a needed one. No Es at all counts as measured."""
        has_reading = self.foes_mhz is not None or self.mode == "no_es"
        return bool(self.heard is not False and self.ionosonde and self.required_foes_mhz and has_reading)


def _hint(path: PathResult) -> str | None:
    nearby = (each for each in path.readings() if each.view == "out")
    if not (reading := min(nearby, key=lambda each: (each.offset_km, abs(each.gap_min)), default=None)):
        return None
    if reading.foes_mhz is None:
        return f"Nearby, not in view: {reading.name} saw {'Es' if reading.es_seen else 'no Es'}"
    return f"Nearby, not in view: {reading.name} read {BOUND_WORDS[reading.foes_bound]}{reading.foes_mhz:.1f} MHz"


def row_to_cache(row: CaseRow) -> str:
    """Only the start of the notes is kept, on one line."""
    notes = " ".join(printable(row.notes[:_NOTES_START_CHARS]).split())
    return json.dumps([_stamp(), *vars(replace(row, notes=notes)).values()])


def row_from_cache(text: Any) -> CaseRow | None:
    """Return None unless this is a sound row that this very geo-es worked out."""
    try:
        stamp, *values = json.loads(text)
        row = CaseRow(*values)
    except (TypeError, ValueError, RecursionError):
        return None
    is_sound = all(_fits(each.name, each.type, value) for each, value in zip(fields(row), values, strict=True))
    is_whole = bool(row.required_foes_mhz) == bool(row.required_chordal_foes_mhz)
    return row if stamp == _stamp() and is_sound and is_whole else None


def _fits(name: str, kind: Any, value: Any) -> bool:
    if name in _CHOICES:
        return value in _CHOICES[name]
    if isinstance(value, str) and not (len(value) <= _LONGEST_TEXT and value.isprintable()):
        return False
    return isinstance(value, kind) and not (isinstance(value, float) and not 0 <= value < math.inf)


@cache
def _stamp() -> str:
    """Hash more than the version: a checkout changes without a new one, and anyone may edit the station list."""
    package = Path(__file__).parents[2]
    files = [package / "__init__.py", *sorted(package.glob("analysis/**/*.py")), *sorted(package.glob("model/*.py"))]
    content = b"".join(file.read_bytes() for file in [*files, bundled_file("stations.csv")])
    return hashlib.sha256(content).hexdigest()[:12]
