"""How each file was read, in words and rows for people. A file is one of `LogResult.files`."""

from typing import Any

from geo_es.drawing.tables.rows import Rows
from geo_es.radio.times import to_the_minute
from geo_es.wording import counted

_MOST_UNUSED_NAMED = 20


def format_sentence(file: dict[str, Any]) -> str:
    if not file["format"]:
        return f"{file['file']} was not read as a log."
    counts = f"{counted(file['records'], 'record')}, {counted(file['contacts'], 'contact')}"
    if file["merged"]:
        counts += f", {file['merged']:,} merged with another file's"
    return f"{file['file']} was read as {file['format']}: {counts}."


def unused_sentence(file: dict[str, Any]) -> str:
    unused = file["unused_columns"]
    more = f", and {len(unused) - _MOST_UNUSED_NAMED} more" if len(unused) > _MOST_UNUSED_NAMED else ""
    return f"Not used: {', '.join(unused[:_MOST_UNUSED_NAMED])}{more}." if unused else ""


def first_rows(file: dict[str, Any]) -> Rows:
    """Return the file's first records as they were understood, without the fields that none of them has."""
    rows = [
        {
            "Row": row["record"],
            "Time, UTC": to_the_minute(row["time_utc"]),
            "Own call": row["call_a"],
            "From": row["place_a"],
            "Call": row["call_b"],
            "To": row["place_b"],
            "MHz": row["freq_mhz"] and round(row["freq_mhz"], 3),
            "By": row["propagation"],
        }
        for row in file["first_rows"]
    ]
    return [{name: cell for name, cell in row.items() if any(other[name] for other in rows)} for row in rows]
