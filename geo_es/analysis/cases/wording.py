"""What the Cases page and `geo-es cases` say of some cases."""

from collections import Counter
from collections.abc import Sequence

from geo_es.analysis.cases.rows import CaseRow
from geo_es.analysis.soundings.conclusions import CONCLUSIONS
from geo_es.radio.stations import FetchState
from geo_es.wording import counted

NO_RATE = "Cases are picked by hand, so these counts prove no rate: they do not say how often each kind happens."
_NOT_IN_VIEW, _NO_FREQUENCY, _NO_READING = "No ionosonde to judge it by", "No frequency is given", "No reading yet"
_TYPED_LIMIT = str(CONCLUSIONS[-1])
_FETCHED: dict[str | None, str] = {
    FetchState.FAILED: "The fetch failed",
    FetchState.NO_DATA: "The service has no reading for that time",
}
_KINDS = (*CONCLUSIONS, _NO_READING, *_FETCHED.values(), _NO_FREQUENCY, _NOT_IN_VIEW)


def kind_of(row: CaseRow) -> str:
    """Return the conclusion, or why there is none."""
    if row.conclusion or not row.ionosonde:
        return row.conclusion or _NOT_IN_VIEW
    if not row.freq_mhz:
        return _NO_FREQUENCY
    if row.foes_bound:
        return _TYPED_LIMIT
    # If readings came and none is in view, the layer was too low for the ionosonde to see the path.
    return _FETCHED.get(row.fetch_state, _NOT_IN_VIEW) if row.fetch_state else _NO_READING


def conclusion_words(row: CaseRow) -> str:
    """Return all that a list says of a case's result."""
    heard = "Heard" if row.heard else "Not heard" if row.heard is False and not row.conclusion else ""
    of_nearby = "" if row.ionosonde or row.conclusion else _FETCHED.get(row.fetch_state, "")
    words = ". ".join(filter(None, (heard, kind_of(row), row.hint or (of_nearby and f"Nearby: {of_nearby.lower()}"))))
    return words + " (so far)" * bool(row.conclusion and row.wants_readings) + " (made up)" * row.is_made_up


def contact_counts(rows: Sequence[CaseRow]) -> dict[str, int]:
    """Count each kind. A beacon that was not heard is no contact."""
    counts = Counter(kind_of(row) for row in rows if row.heard is not False)
    return {kind: counts[kind] for kind in _KINDS if kind and counts[kind]}


def lacking_sentence(rows: Sequence[CaseRow]) -> str:
    """Say why each of some cases still wants readings."""
    reasons: dict[str | None, str] = {
        None: "Not asked yet",
        FetchState.FAILED: "The fetch failed",
        FetchState.NO_DATA: "The service had nothing for that time",
        FetchState.OK: "The next reading was not published yet, and may change the result",
    }
    counts = Counter(row.fetch_state for row in rows)
    return " ".join(f"{why}: {counted(counts[state], 'case')}." for state, why in reasons.items() if counts[state])


def cases_sentence(rows: Sequence[CaseRow]) -> str:
    contacts = [row for row in rows if row.heard is not False]
    traces = Counter(row.trace for row in contacts)
    measured = sum(row.is_measured_contact() for row in rows)
    parts = [
        f"There is a reading for {measured:,} of {counted(len(contacts), 'contact')}.",
        f"Traces: {traces['flat']:,} flat, {traces['spread']:,} spread, {traces[None]:,} not looked at.",
    ] * bool(contacts)
    if not_heard := len(rows) - len(contacts):
        parts.append(f"Beacons not heard, which are no contacts: {not_heard:,}.")
    if made_up := sum(row.is_made_up for row in rows):
        parts.append(f"The readings of {counted(made_up, 'case')} are made up.")
    return " ".join(parts)
