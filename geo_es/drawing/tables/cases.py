"""Tables of cases."""

from collections.abc import Sequence
from typing import Any

from geo_es.analysis.cases.rows import CaseRow
from geo_es.analysis.cases.wording import conclusion_words, contact_counts
from geo_es.radio.times import to_the_minute
from geo_es.wording import BOUND_WORDS


def case_cells(row: CaseRow) -> dict[str, Any]:
    return {
        "Path": row.title(),
        "Time, UTC": to_the_minute(row.time_utc),
        "MHz": row.freq_mhz,
        "Conclusion": conclusion_words(row),
        "foEs MHz": foes_words(row),
        "Needed": row.required_foes_mhz and round(row.required_foes_mhz, 1),
        "Trace": row.trace,
    }


def foes_words(row: CaseRow) -> str:
    if row.foes_mhz is None:
        return "no Es" if row.mode == "no_es" else ""
    return f"{BOUND_WORDS[row.foes_bound]}{row.foes_mhz:.1f}"


def count_rows(rows: Sequence[CaseRow]) -> list[dict[str, Any]]:
    return [{"Conclusion": kind, "Contacts": count} for kind, count in contact_counts(rows).items()]
