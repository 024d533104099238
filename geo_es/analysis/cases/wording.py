"""What the Cases page and `geo-es cases` say of some cases."""

from collections import Counter
from collections.abc import Sequence

from geo_es.analysis.cases.rows import CaseRow
from geo_es.analysis.soundings.conclusions import CONCLUSIONS
from geo_es.wording import counted

NO_RATE = "Cases are picked by hand, so these counts prove no rate: they do not say how often each kind happens."
NOT_HEARD = "Not heard"
_NOT_IN_VIEW, _NO_FREQUENCY, _NO_READING = "No ionosonde to judge it by", "No frequency is given", "No reading yet"
_TYPED_LIMIT = str(CONCLUSIONS[-1])
_KINDS = (*CONCLUSIONS, _NO_READING, _NO_FREQUENCY, _NOT_IN_VIEW)


def kind_of(row: CaseRow) -> str:
    """Return the conclusion, or why there is none."""
    if row.heard is False:
        return NOT_HEARD
    if row.conclusion or not row.ionosonde:
        return row.conclusion or _NOT_IN_VIEW
    if not row.freq_mhz:
        return _NO_FREQUENCY
    return _TYPED_LIMIT if row.foes_bound else _NO_READING


def contact_counts(rows: Sequence[CaseRow]) -> dict[str, int]:
    """Count each kind. A beacon that was not heard is no contact."""
    counts = Counter(map(kind_of, rows))
    return {kind: counts[kind] for kind in _KINDS if kind and counts[kind]}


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
