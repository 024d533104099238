"""Any log as spots in order of time, each as bare as it came over the air."""

from collections.abc import Iterator
from functools import lru_cache, partial

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import by_distinct
from geo_es.earth.locator import is_locator, locator_at
from geo_es.errors import InputError
from geo_es.places import Place, place_areas
from geo_es.progress import Progress
from geo_es.radio.spot import Spot
from geo_es.readers.batch import Faults, Remark, Skips, Unusable
from geo_es.readers.decoding.files import read_files
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import text_head
from geo_es.readers.logs import read_log
from geo_es.readers.logs.call_lists import looks_like_call_list, read_call_list
from geo_es.readers.logs.record import (
    DECODED,
    LOGGED,
    SPOTTED,
    ListedCalls,
    ReadOptions,
    RecordBlock,
    out_of_band_reason,
)
from geo_es.readers.skimmers import skimmer_locator
from geo_es.records.skips import SkipList

MAX_SPOTS = 2_000_000


def read_spots(
    sources: list[Source], home: Place, options: ReadOptions, progress: Progress
) -> tuple[list[Spot], SkipList]:
    spots: list[Spot] = []
    skipped, count = SkipList(), 0
    for file, items in read_files(sources, partial(read_log, options=options)):
        blocks = [RecordBlock.of([])]
        for item in items:
            if isinstance(item, RecordBlock):
                blocks.append(_usable(file, item, options, skipped))
                count += len(blocks[-1])
                progress(count, None, "spots")
            elif isinstance(item, Skips | Unusable | Remark):
                skipped.take(file, item)
            if count > MAX_SPOTS:
                raise InputError(f"more than the limit of {MAX_SPOTS:,} spots for a replay; choose one band (--band)")
        spots += _spots(RecordBlock.concatenate(blocks), home)
    return sorted(spots, key=lambda spot: spot.time_s), skipped


def lists_among(sources: list[Source]) -> dict[str, str]:
    """Return the locators in any list of calls, such as CALL3.TXT, that was given along with the logs."""

    def read(source: Source) -> Iterator[ListedCalls | Unusable]:
        is_a_list = not source.is_workbook and looks_like_call_list(text_head(source))
        return read_call_list(source) if is_a_list else iter([ListedCalls({})])

    items = (item for _, items in read_files(sources, read) for item in items)
    return {call: at for item in items if isinstance(item, ListedCalls) for call, at in item.locators.items()}


def _usable(file: str, block: RecordBlock, options: ReadOptions, skipped: SkipList) -> RecordBlock:
    faults, band = Faults(block.record), options.band
    faults.add(~block.has_clock | np.isnan(block.time_s), "it has no date and time of day")
    faults.add(~(block.freq_mhz > 0), "the frequency is not known")
    faults.add((block.freq_mhz < band.low_mhz) | (block.freq_mhz > band.high_mhz), out_of_band_reason(band))
    for skips in faults.skips:
        skipped.take(file, skips)
    return block[faults.is_valid]


def _spots(reports: RecordBlock, home: Place) -> list[Spot]:
    if not len(reports):
        return []
    here, there = by_distinct(_locator, reports.place_a), by_distinct(_locator, reports.place_b)
    is_unplaced_spot = (reports.origin == SPOTTED) & ~here.astype(bool)
    here[is_unplaced_spot] = by_distinct(lambda call: skimmer_locator(call).upper(), reports.call_a[is_unplaced_spot])
    # A table may have no calls, and then a locator must do for a name.
    senders = np.where(reports.call_b.astype(bool) | (reports.origin == DECODED), reports.call_b, there)
    receivers = np.where(reports.call_a.astype(bool), reports.call_a, here)
    snr_db, source = np.full(len(reports), None), np.full(len(reports), "log", dtype=object)
    heard = (reports.time_s, senders, there, receivers, here, reports.freq_mhz, reports.mode)
    columns = (*heard, snr_db, reports.propagation, source, _is_own(reports, here, home))
    return [Spot(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]


def _is_own(reports: RecordBlock, locators: Array, home: Place) -> Array:
    """Say which records of one file the user's own receiver made."""
    squares = {locator[:4] for locator in locators} - {""}
    has_one_receiver = len(set(reports.call_a) - {""}) <= 1
    if has_one_receiver and squares <= {home.locator[:4].upper()}:
        return np.ones(len(reports), dtype=bool)
    is_at_home = by_distinct(lambda locator: locator[:6] == home.locator[:6].upper(), locators, bool)
    return is_at_home | (reports.origin == DECODED) | ((reports.origin == LOGGED) & (not squares))


@lru_cache(maxsize=2**14)
def _locator(place: str) -> str:
    if not place or is_locator(place):
        return place.upper()
    area = place_areas([place]).area(0)
    return "" if np.isnan(area.lat_deg) else locator_at(area.lat_deg, area.lon_deg).upper()
