"""Reads logs file by file, and hands them to the screen in batches large enough to be worked fast."""

from collections.abc import Iterator
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from geo_es.readers.batch import Remark, Skips, Unusable
from geo_es.readers.decoding.files import WHOLE_FILE, read_files
from geo_es.readers.decoding.source import Source, unpack
from geo_es.readers.logs import read_log
from geo_es.readers.logs.record import LOGGED, HowRead, LogItem, ReadOptions, RecordBlock
from geo_es.records.file_summary import FileSummary, files_remark
from geo_es.records.merging.merger import NO_FILE, Merged, Merger
from geo_es.records.resolve import ResolvedRecords, Screen
from geo_es.records.skips import SkipList

# Batches start small, so that the first results come soon.
_FIRST_BATCH_RECORDS, _BATCH_RECORDS = 2000, 24_000
_BATCH_SKIPS = 200_000


class Batch(NamedTuple):
    """`records_read` counts from the start. Only the last batch has `files`."""

    reports: ResolvedRecords
    skipped: SkipList
    records_read: int
    files: tuple[FileSummary, ...] = ()


def screened_batches(sources: list[Source], options: ReadOptions, screen: Screen) -> Iterator[Batch]:
    """Yield at least one batch, and in them every record, as a report or as a skip.

    One file is screened as it is read. Several must all be read first, since any may add to a contact in another.
    """
    merger = Merger() if _holds_several_files(sources) else None
    nothing = screen.sort("", RecordBlock.of([]), SkipList())
    readings: list[FileSummary] = []
    records_read = 0

    def screened(reading: FileSummary, block: RecordBlock, skipped: SkipList) -> Batch:
        reports = screen.sort(reading.file, block, skipped)
        reading.contacts += len(reports)
        return Batch(reports, skipped, records_read)

    for file, items in read_files(sources, partial(read_log, options=options)):
        readings.append(FileSummary(file))
        for block, skipped in _blocks(readings[-1], items):
            records_read += len(block) + len(skipped)
            if merger:
                # A logged contact on HF is held too: it may give the band of a duplicate that has none.
                merger.hold(len(readings) - 1, screen.in_band(file, block, skipped, spare=block.origin == LOGGED))
            yield Batch(nothing, skipped, records_read) if merger else screened(readings[-1], block, skipped)
    for part in merger.release() if merger else ():
        skipped = SkipList()
        yield screened(readings[part.file], _without_twins(part, readings, screen, skipped), skipped)
    skipped = SkipList()
    for remark in filter(None, (merger.dispute_remark(screen.band), files_remark(readings)) if merger else ()):
        skipped.remark(remark)
    yield Batch(nothing, skipped, records_read, tuple(readings))


def _holds_several_files(sources: list[Source]) -> bool:
    return len(list(islice((file for source in sources for file in unpack(source)), 2))) > 1


def _blocks(reading: FileSummary, items: Iterator[LogItem]) -> Iterator[tuple[RecordBlock, SkipList]]:
    blocks, skipped = [RecordBlock.of([])], SkipList()
    size = _FIRST_BATCH_RECORDS
    for item in items:
        if isinstance(item, RecordBlock):
            blocks.append(item)
            reading.count(item)
        elif isinstance(item, HowRead):
            reading.how = item
        elif isinstance(item, Skips | Unusable | Remark):
            skipped.take(reading.file, item)
            reading.records += _records_in(item)
        if sum(map(len, blocks)) >= size or len(skipped) >= _BATCH_SKIPS:
            yield RecordBlock.concatenate(blocks), skipped
            blocks, skipped = blocks[:1], SkipList()
            size = min(2 * size, _BATCH_RECORDS)
    yield RecordBlock.concatenate(blocks), skipped


def _records_in(item: Skips | Unusable | Remark) -> int:
    return len(item.records) if isinstance(item, Skips) else isinstance(item, Unusable) and item.record != WHOLE_FILE


def _without_twins(part: Merged, readings: list[FileSummary], screen: Screen, skipped: SkipList) -> RecordBlock:
    """Set aside the records that were merged into another file's. Those out of band are skipped as that instead."""
    is_twin = (part.merged_into != NO_FILE) & ~screen.is_out_of_band(part.reports)
    for other in np.unique(part.merged_into[is_twin]).tolist():
        records = part.reports.record[is_twin & (part.merged_into == other)]
        skipped.add(readings[part.file].file, f"the same contact is in {readings[other].file}", records)
    readings[part.file].merged += int(is_twin.sum())
    return part.reports[~is_twin]
