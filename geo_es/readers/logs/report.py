"""The record that every log reader yields."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from geo_es.arrays import Array
from geo_es.earth.locator import is_locator
from geo_es.model.bands import VHF, Band
from geo_es.readers.records import Unusable


class Report(NamedTuple):
    """A contact or reception as the file has it. A is the log's owner or the receiver.

    A place is a locator, adjoining locators or 'lat,lon', not yet checked, and empty if absent.
    The time is as in Moment. The frequency is NaN if the file gives none, and 0 if the program
    logged that it did not know.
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


class OutOfBand(NamedTuple):
    """Many records that a reader has already found to lie outside the wanted band."""

    records: Array


class Remark(NamedTuple):
    """Something that the user should know of how a file was read."""

    text: str


LogItem: TypeAlias = Report | Unusable | OutOfBand | Remark


@dataclass(frozen=True)
class ReadOptions:
    band: Band = VHF
    columns: Mapping[str, str] = field(default_factory=dict)
    date_order: str | None = None
    has_home: bool = False


def is_sent_locator(word: str) -> bool:
    """RR73 has the shape of a locator, but on the air it is a sign-off."""
    return bool(is_locator(word)) and word.upper() != "RR73"
