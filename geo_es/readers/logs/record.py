"""The records of a log: one at a time, or as a block of columns."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np

from geo_es.arrays import Array, Columns, Numbers
from geo_es.distinct import DictionaryColumn
from geo_es.messages import Code, Note
from geo_es.model.bands import VHF, Band
from geo_es.radio.spot import Spot
from geo_es.radio.times import DAY_S
from geo_es.readers.batch import Batch
from geo_es.readers.tables.schema import TableOptions
from geo_es.readers.values.reports import level_db

# Who end A is: the keeper of a log; the owner of a list of decodes; or one of a network's many spotters.
LOGGED, DECODED, SPOTTED = range(3)
# These rows are no contacts, and only say where a station was: the owner's own transmission, of end A; a decode that is
# skipped for its band, of end B; and an entry in a list of calls, of end B.
SENT, OTHER_BAND, LISTED = range(3, 6)
# A contact by meteor scatter can take hours.
_LONGEST_CONTACT_S = 3 * 3600


class Record(NamedTuple):
    """A contact or reception as the file has it. A is the log's owner or the receiver.

    A place is a locator, adjoining locators or 'lat,lon', not yet checked, and empty if absent.
    The time is as in Moment. The frequency is NaN if the file gives none, and 0 if the program
    logged that it did not know. `mode` is the modulation, such as FT8. `band_won` says that the
    frequency stands for the record's band, since its own lay outside that. `exchanged` says that
    the locators are a contest's exchange, and so went over the air. A fallback is a town or an
    earlier look-up, for an end that nothing else places. `file` numbers the file among all that are read.
    `report` is how A heard B, such as -12 or 559. `duration_s` is how long a contact took, if the log says.
    `heard` marks a listener's record in a log; a decode or a spot needs no mark. `receptions` counts the decodes and
    spots that were merged into it.
    """

    record: int
    time_s: float
    has_clock: bool
    call_a: str
    call_b: str
    place_a: str
    place_b: str
    freq_mhz: float
    propagation: str = ""
    mode: str = ""
    origin: int = LOGGED
    band_won: bool = False
    exchanged: bool = False
    fallback_a: str = ""
    fallback_b: str = ""
    file: int = 0
    report: str = ""
    duration_s: float = 0.0
    operator: str = ""
    heard: bool = False
    receptions: int = 1


_TYPES = Record.__annotations__ | {
    "origin": np.int8,
    "file": np.int32,
    "duration_s": np.float32,
    "receptions": np.int32,
}
TEXT_FIELDS = tuple(name for name, kind in _TYPES.items() if kind is str)


@dataclass(frozen=True)
class RecordBlock(Columns):
    """The fields of Record, as columns."""

    record: Array
    time_s: Array
    has_clock: Array
    call_a: DictionaryColumn
    call_b: DictionaryColumn
    place_a: DictionaryColumn
    place_b: DictionaryColumn
    freq_mhz: Array
    propagation: DictionaryColumn
    mode: DictionaryColumn
    origin: Array
    band_won: Array
    exchanged: Array
    fallback_a: DictionaryColumn
    fallback_b: DictionaryColumn
    file: Array
    report: DictionaryColumn
    duration_s: Array
    operator: DictionaryColumn
    heard: Array
    receptions: Array

    @classmethod
    def of(cls, records: list[Record]) -> Self:
        columns = zip(*records, strict=True) if records else [()] * len(_TYPES)
        pairs = zip(columns, _TYPES.values(), strict=True)
        typed: list[Any] = [DictionaryColumn.of(each) if kind is str else np.array(each, kind) for each, kind in pairs]
        return cls(*typed)

    @classmethod
    def filled(cls, record: Array, **columns: Any) -> Self:
        """Make a block from columns, or single values for all its rows. What is left out has Record's default."""
        values = Record._field_defaults | columns | {"record": record}
        return cls(**{name: _column(values[name], len(record), kind) for name, kind in _TYPES.items()})

    @property
    def is_reception(self) -> Array:
        """Say which rows tell of a signal that was received, and not only of where a station was."""
        return self.origin <= SPOTTED

    def has_one_place_twice(self) -> Array:
        """A record that gives both ends the same six characters has the owner's in the wrong field."""
        is_twice = self.place_a.each(lambda place: len(place) >= 6 and place[0].isalpha(), bool)
        here, there = (end[is_twice].mapped(lambda place: place[:6].upper()) for end in (self.place_a, self.place_b))
        is_twice[is_twice] = here.equals(there)
        return is_twice

    def rows(self) -> list[Record]:
        return list(map(Record, *(column.tolist() for column in vars(self).values())))

    def with_texts(self, change: Callable[[DictionaryColumn], DictionaryColumn]) -> Self:
        changed: dict[str, Any] = {name: change(getattr(self, name)) for name in TEXT_FIELDS}
        return replace(self, **changed)


def _column(value: Any, count: int, kind: Any) -> Any:
    if kind is not str:
        return value.astype(kind, copy=False) if isinstance(value, np.ndarray) else np.full(count, value, kind)
    return DictionaryColumn.filled(value, count) if isinstance(value, str) else value


LogBatch: TypeAlias = Batch[RecordBlock]


@dataclass(frozen=True)
class ReadOptions:
    """A reader may skip the records outside the band itself, where that is quicker."""

    band: Band = VHF
    tables: TableOptions = field(default_factory=TableOptions)


def contact_duration_s(start_s: Numbers, end_s: Numbers) -> Array:
    """Only the times of day count, so a contact may pass midnight. An end that is missing or absurd gives 0."""
    duration_s = np.subtract(end_s, start_s) % DAY_S
    return np.where(duration_s <= _LONGEST_CONTACT_S, duration_s, 0.0)


def out_of_band_reason(band: Band) -> Note:
    return Note(f"outside the band, {band}", code=Code.OUT_OF_BAND)


def as_spot(record: Record) -> Spot:
    ends = record.call_b, record.place_b, record.call_a, record.place_a
    signal = record.freq_mhz, record.mode, level_db(record.report)
    return Spot(record.time_s, *ends, *signal, propagation=record.propagation, is_own=record.origin == DECODED)
