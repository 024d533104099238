"""How each file was read, for the user to check."""

import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from geo_es.radio.times import iso_utc
from geo_es.readers.batch import HowRead
from geo_es.readers.decoding.files import WHOLE_FILE
from geo_es.readers.logs.record import LogBatch, Record
from geo_es.wording import some_of

_FIRST_ROWS = 3
_MOST_FILES_NAMED = 12


@dataclass
class FileSummary:
    """`how` is None for a file that is no log. `records` counts the skipped ones, and those `merged` elsewhere, too."""

    file: str
    how: HowRead | None = None
    records: int = 0
    contacts: int = 0
    merged: int = 0
    first_rows: list[Record] = field(default_factory=list)

    def count(self, batch: LogBatch) -> int:
        """Take in a batch, and return how many records it has."""
        rows = np.flatnonzero(batch.records.is_reception) if batch.records else np.arange(0)
        if batch.records and len(self.first_rows) < _FIRST_ROWS:
            self.first_rows += batch.records[rows[: _FIRST_ROWS - len(self.first_rows)]].rows()
        count = len(rows) + sum(int(np.count_nonzero(skips.records != WHOLE_FILE)) for skips in batch.skips)
        self.how, self.records = self.how or batch.how, self.records + count
        return count

    def to_dict(self) -> dict[str, Any]:
        how = self.how or HowRead("")
        return {
            "file": self.file,
            "format": how.format or None,
            "records": self.records,
            "contacts": self.contacts,
            "merged": self.merged,
            "columns": dict(how.columns),
            "unused_columns": list(how.unused_columns),
            "first_rows": list(map(_as_understood, self.first_rows)),
        }


def files_note(readings: list[FileSummary]) -> str:
    giving = sorted((each for each in readings if each.contacts), key=lambda each: (-each.contacts, each.file))
    if not giving:
        return f"None of the {len(readings):,} files gave a contact."
    used = [f"{each.file} ({each.contacts:,})" for each in giving]
    rest = f" The other {len(readings) - len(giving):,} gave none." if len(giving) < len(readings) else ""
    return f"Contacts came from these files: {some_of(used, _MOST_FILES_NAMED)}.{rest}"


def _as_understood(record: Record) -> dict[str, Any]:
    """Give a record as its file has it, before anything is merged, looked up or filled in."""
    time_utc = None if math.isnan(record.time_s) else iso_utc(record.time_s, record.has_clock)
    texts = {name: getattr(record, name)[:100] or None for name in ("call_a", "call_b", "place_a", "place_b")}
    return {
        "record": record.record,
        "time_utc": time_utc,
        **texts,
        "freq_mhz": record.freq_mhz if record.freq_mhz > 0 else None,
        "propagation": record.propagation[:100] or None,
    }
