"""What a listener's files say was heard, before it is set against any beacon list."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

import numpy as np

from geo_es.model.bands import VHF
from geo_es.radio.callsigns import station_call
from geo_es.readers.batch import Remark, Skips, Unusable
from geo_es.readers.beacon_lists.cells import BEACON_SUFFIX
from geo_es.readers.decoding.files import read_files
from geo_es.readers.decoding.source import Files, as_sources
from geo_es.readers.logs import read_log
from geo_es.readers.logs.record import SPOTTED, ReadOptions, RecordBlock, out_of_band_reason
from geo_es.readers.logs.tables.columns import HEADINGS
from geo_es.readers.tables.table import TableOptions
from geo_es.records.skips import SkipList

_HOUR_S = 3600


class Receiver(NamedTuple):
    """`place` is as the file has it. `keeps_the_file` says that the file is this receiver's own log."""

    call: str
    place: str
    keeps_the_file: bool


class Sender(NamedTuple):
    """`freq_mhz` is 0 if the file gives none. `signs_as_beacon` says that the call ended in /B or the like."""

    call: str
    freq_mhz: float
    place: str
    signs_as_beacon: bool


class Hearing(NamedTuple):
    """One receiver's records of one sender within one hour. With no time of day, `hour_s` is the day's start."""

    sender: Sender
    receiver: Receiver
    hour_s: float
    has_clock: bool


@dataclass(frozen=True, eq=False)
class Receptions:
    """The time of the last record of each hearing, and how many it has. A skimmer repeats itself every few minutes.

    Nearly all of an archive is on HF, so those records are only counted, by file, in `out_of_band`.
    """

    last_s: dict[Hearing, float] = field(default_factory=dict)
    records: Counter[Hearing] = field(default_factory=Counter)
    skipped: SkipList = field(default_factory=SkipList)
    out_of_band: Counter[str] = field(default_factory=Counter)


def read_receptions(
    files: Files, date_order: str | None = None, zone: str | None = None, columns: Mapping[str, str] | None = None
) -> Receptions:
    """Read any log that `check` reads: a journal, a skimmer's log, an RBN archive or a listener's table."""
    receptions = Receptions()
    options = ReadOptions(tables=TableOptions.checked(date_order, zone, columns, HEADINGS))
    for name, items in read_files(as_sources(files), partial(read_log, options=options)):
        of_file, spotters = Receptions(skipped=receptions.skipped, out_of_band=receptions.out_of_band), set()
        for item in items:
            if isinstance(item, RecordBlock):
                spotters |= set(item.call_a.tolist())
                _add(of_file, name, item)
            elif isinstance(item, Skips) and item.reason == out_of_band_reason(VHF):
                receptions.out_of_band[name] += len(item.records)
            elif isinstance(item, Skips | Unusable | Remark):
                receptions.skipped.take(name, item)
        # The spots of one skimmer alone are its own log.
        has_one_keeper = len(set(map(station_call, spotters))) == 1
        for hearing, last_s in of_file.last_s.items():
            kept = hearing._replace(receiver=hearing.receiver._replace(keeps_the_file=True))
            _note(receptions, kept if has_one_keeper else hearing, last_s, of_file.records[hearing])
    return receptions


def _add(receptions: Receptions, file: str, block: RecordBlock) -> None:
    freq_mhz = np.nan_to_num(block.freq_mhz).round(4)
    faults = {
        "no callsign": ~block.call_b.astype(bool),
        "no date, so it counts for no day": np.isnan(block.time_s),
    }
    sound = (freq_mhz == 0) | ((freq_mhz >= VHF.low_mhz) & (freq_mhz <= VHF.high_mhz))
    receptions.out_of_band[file] += int((~sound).sum())
    for reason, is_faulty in faults.items():
        if (sound & is_faulty).any():
            receptions.skipped.add(file, reason, block.record[sound & is_faulty])
        sound &= ~is_faulty
    columns = block.call_b, freq_mhz, block.place_b, block.call_a, block.place_a, block.origin, block.time_s
    rows = zip(*(column[sound].tolist() for column in (*columns, block.has_clock)), strict=True)
    for call, mhz, place, own_call, own_place, origin, time_s, has_clock in rows:
        bare_call, suffixes = BEACON_SUFFIX.subn("", call.upper())
        sender = Sender(station_call(bare_call), mhz, place, bool(suffixes))
        receiver = Receiver(station_call(own_call), own_place, origin != SPOTTED)
        _note(receptions, Hearing(sender, receiver, time_s - time_s % _HOUR_S, has_clock), time_s, 1)


def _note(receptions: Receptions, hearing: Hearing, time_s: float, records: int) -> None:
    receptions.last_s[hearing] = max(time_s, receptions.last_s.get(hearing, -math.inf))
    receptions.records[hearing] += records
