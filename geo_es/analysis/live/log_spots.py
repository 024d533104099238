"""Any log as spots, in order of time, each with only what was known when it came over the air."""

from collections.abc import Mapping, Sequence

import numpy as np

from geo_es.analysis.live.engine.watch import WhatToWatch
from geo_es.analysis.live.placing import Placer
from geo_es.analysis.live.unplaced import Unplaced
from geo_es.errors import InputError
from geo_es.messages import Note
from geo_es.model.bands import VHF, Band
from geo_es.progress import Progress
from geo_es.radio.spot import Spot
from geo_es.readers.batch import Skips
from geo_es.readers.decoding.source import Source
from geo_es.readers.logs.record import ReadOptions, RecordBlock
from geo_es.readers.tables.schema import TableOptions
from geo_es.records.calls.index import add_listed
from geo_es.records.own_station import OwnStation
from geo_es.records.reading import LogReading
from geo_es.records.resolve import NO_LOCATOR
from geo_es.records.skips import SkipList

MAX_SPOTS = 2_000_000
_SPOTS_AT_ONCE = 24_000


def read_spots(
    sources: list[Source],
    watching: WhatToWatch,
    bands: Sequence[Band],
    tables: TableOptions,
    listed: Mapping[str, str],
    progress: Progress,
) -> tuple[list[Spot], SkipList]:
    """`listed` are from the user's own lists of calls, which overrule any that is among the logs."""
    band = bands[0] if len(bands) == 1 else VHF
    reading = LogReading(sources, ReadOptions(band, tables), OwnStation(watching.home))
    placer, skipped = Placer(watching, bands, reading.own), SkipList()
    records, in_lists = _in_band(reading, skipped, progress)
    placer.calls.learn_list(in_lists)
    placer.calls.learn_list(listed)
    order, names = np.argsort(records.time_s, kind="stable"), [each.file for each in reading.files]
    spots: dict[int, Spot] = {}
    for start in range(0, len(order), _SPOTS_AT_ONCE):
        rows = order[start : start + _SPOTS_AT_ONCE]
        placed, resolution = placer.place_log(records[rows], band, names)
        spots.update(zip(rows[list(placed)].tolist(), placed.values(), strict=True))
        skipped.note(*resolution.notes)
        for skips in resolution.skips:
            reading.add_skips(skipped, records, Skips(np.sort(rows[skips.records]), skips.reason))
    used = {(spot.sender, spot.time_s) for spot in Unplaced().with_earlier(spots.values())}
    never_placed = sorted(row for row, spot in spots.items() if (spot.sender, spot.time_s) not in used)
    reading.add_skips(skipped, records, Skips(np.array(never_placed, dtype=int), NO_LOCATOR))
    return list(spots.values()), skipped


def _in_band(reading: LogReading, skipped: SkipList, progress: Progress) -> tuple[RecordBlock, dict[str, str]]:
    blocks, in_lists = [], dict[str, str]()
    for block, skips in reading.blocks():
        add_listed(in_lists, block)
        skipped.extend(skips)
        blocks.append(reading.in_band(block, skipped))
        progress(count := sum(map(len, blocks)), None, "spots")
        if count > MAX_SPOTS:
            raise InputError(
                Note(f"more than the limit of {MAX_SPOTS:,} spots for a replay; choose one band", "--band")
            )
    return RecordBlock.concatenate(blocks), in_lists
