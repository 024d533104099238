"""What every log reader yields: reports one at a time, or as a block of columns."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, NamedTuple, Self, TypeAlias

import numpy as np

from geo_es.arrays import Array, Columns
from geo_es.model.bands import VHF, Band
from geo_es.readers.batch import Remark, Skips, Unusable
from geo_es.readers.tables.table import TableOptions

# Who end A is: the keeper of a log; the owner of a list of decodes; or one of a network's many spotters.
LOGGED, DECODED, SPOTTED = range(3)


class Record(NamedTuple):
    """A contact or reception as the file has it. A is the log's owner or the receiver.

    A place is a locator, adjoining locators or 'lat,lon', not yet checked, and empty if absent.
    The time is as in Moment. The frequency is NaN if the file gives none, and 0 if the program
    logged that it did not know. `mode` is the modulation, such as FT8. `band_won` says that the
    frequency stands for the record's band, since its own lay outside that. `exchanged` says that
    the locators are a contest's exchange, and so went over the air.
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


_DTYPES = {name: {str: object}.get(kind, kind) for name, kind in Record.__annotations__.items()}


@dataclass(frozen=True)
class RecordBlock(Columns):
    """The fields of Record, as arrays."""

    record: Array
    time_s: Array
    has_clock: Array
    call_a: Array
    call_b: Array
    place_a: Array
    place_b: Array
    freq_mhz: Array
    propagation: Array
    mode: Array
    origin: Array
    band_won: Array
    exchanged: Array

    @classmethod
    def of(cls, reports: list[Record]) -> Self:
        columns = zip(*reports, strict=True) if reports else [()] * len(_DTYPES)
        return cls(*(np.array(column, dtype=dtype) for column, dtype in zip(columns, _DTYPES.values(), strict=True)))

    @classmethod
    def filled(cls, record: Array, **columns: Any) -> Self:
        """Make a block from arrays, or single values for all its rows. What is left out has Record's default."""
        values = Record._field_defaults | columns | {"record": record}
        return cls(**{name: _column(values[name], len(record), dtype) for name, dtype in _DTYPES.items()})


def _column(value: Any, count: int, dtype: Any) -> Array:
    if isinstance(value, np.ndarray):
        return value.astype(dtype, copy=False)
    column = np.empty(count, dtype=dtype)
    column.fill(value)  # np.full would make a new str for every row
    return column


class OwnStation(NamedTuple):
    """What the owner's own transmission says of them, from this time on. The locator is empty if it has none."""

    time_s: float
    call: str
    locator: str


class ListedCalls(NamedTuple):
    """The locator of each call in a list such as CALL3.TXT."""

    locators: dict[str, str]


class HowRead(NamedTuple):
    """A file's format and, if it is a table, the heading used for each field and the headings left over."""

    format: str
    columns: Mapping[str, str] = MappingProxyType({})
    unused_columns: tuple[str, ...] = ()


LogItem: TypeAlias = Record | RecordBlock | Unusable | Skips | Remark | OwnStation | ListedCalls | HowRead


@dataclass(frozen=True)
class ReadOptions:
    """A survey wants only to learn where each call was, so a reader may leave out the records that do not say."""

    band: Band = VHF
    tables: TableOptions = field(default_factory=TableOptions)
    is_survey: bool = False


def out_of_band_reason(band: Band) -> str:
    return f"outside the band, {band}"
