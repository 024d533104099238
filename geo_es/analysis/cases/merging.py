"""When two cases are of the same report, and what comes of keeping it again."""

import hashlib
from dataclasses import fields, replace

from geo_es.analysis.cases.case import Case
from geo_es.radio.callsigns import station_call
from geo_es.radio.times import to_the_minute

REPORT_FIELDS = ("a", "b", "call_a", "call_b", "time_utc", "freq_mhz")
_TYPED_FOES = ("foes_mhz", "ftes_mhz", "gyro_mhz", "is_lower_bound")
# What stands or falls together.
_PARTS = (_TYPED_FOES, *((each.name,) for each in fields(Case) if each.name not in (*REPORT_FIELDS, *_TYPED_FOES)))


def report_id(case: Case) -> str:
    """Return a name for the calls and places, in either order, with the minute and the frequency."""
    ends = sorted(
        f"{station_call(call or '')} {end.lat_deg:.3f} {end.lon_deg:.3f}"
        for call, end in zip(case.calls(), (case.a, case.b), strict=True)
    )
    report = f"{ends} {to_the_minute(case.time_utc)} {case.freq_mhz or 0:.6f}"
    return hashlib.sha256(report.encode()).hexdigest()[:16]


def merged(kept: Case, new: Case, shown: Case | None = None) -> Case:
    """Return a kept case with what the user has changed, which is how `new` differs from what they were `shown`.

    So nothing that they have not seen is lost for being absent. If they were shown nothing, that is a bare case.
    """
    shown = shown or Case(new.a, new.b)
    changed = [name for part in _PARTS if any(getattr(new, n) != getattr(shown, n) for n in part) for name in part]
    values = {name: getattr(new, name) for name in (*REPORT_FIELDS, *changed)}
    values["notes"] = merged_notes(kept.notes, new.notes, shown.notes)
    if kept.heard and values.get("heard") is False:  # a slip was corrected, and its signal report goes with it
        values["report"] = new.report
    if not new.readings.series and kept.readings.series:  # a fetch that failed takes nothing away
        values["readings"] = kept.readings
    return replace(kept, **values)


def merged_notes(kept: str, new: str, shown: str) -> str:
    """If both have changed since the notes were shown, keep both."""
    if new == shown:
        return kept
    return new if kept == shown or kept in new else f"{kept}\n\n{new}".strip()
