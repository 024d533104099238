"""Reads logs once, and resolves their records in batches that are large enough to be worked fast."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import DictionaryColumn
from geo_es.messages import Code, as_note
from geo_es.radio.placeholders import are_lacking
from geo_es.readers.batch import Skips
from geo_es.readers.decoding.cutting import read_ahead
from geo_es.readers.decoding.files import read_files
from geo_es.readers.decoding.source import Source, unpack
from geo_es.readers.logs import read_log
from geo_es.readers.logs.record import DECODED, LOGGED, ReadOptions, RecordBlock, out_of_band_reason
from geo_es.records.calls.index import CallIndex
from geo_es.records.file_summary import FileSummary
from geo_es.records.merging.merger import NO_FILE, merge_files
from geo_es.records.own_station import OwnStation
from geo_es.records.resolve import ResolvedRecords, resolve
from geo_es.records.skips import SkipList
from geo_es.records.store import RecordStore

# Batches start small, so that the first results come soon.
_FIRST_BATCH_RECORDS, _BATCH_RECORDS = 2000, 30_000
_BATCH_SKIPS = 200_000


@dataclass
class LogReading:
    """One reading of some logs. `files` fills as they are read."""

    sources: list[Source]
    options: ReadOptions
    own: OwnStation
    files: list[FileSummary] = field(default_factory=list)
    records_read: int = 0

    def blocks(self) -> Iterator[tuple[RecordBlock, SkipList]]:
        """Yield what the readers give, at least once. Small files share a block."""
        parts, skipped, count, size = [RecordBlock.of([])], SkipList(), 0, _FIRST_BATCH_RECORDS
        for name, batches in read_files(self.sources, partial(read_log, options=self.options)):
            self.files.append(FileSummary(name))
            for batch in batches:
                self.records_read += self.files[-1].count(batch)
                skipped.take(name, batch)
                if batch.records:
                    batch.records.file[:] = len(self.files) - 1
                    parts.append(batch.records)
                    count += int(batch.records.is_reception.sum())
                if count >= size or len(skipped) >= _BATCH_SKIPS:
                    yield self._joined(parts), skipped
                    parts, skipped, count, size = parts[:1], SkipList(), 0, min(2 * size, _BATCH_RECORDS)
        yield self._joined(parts), skipped

    def resolved(
        self, calls: CallIndex | None, *, all_modes: bool = False, merge: bool = False, keep: Collection[Code] = ()
    ) -> Iterator[tuple[ResolvedRecords, SkipList]]:
        """Yield every record, as resolved or as skipped.

        Records are resolved as they are read, until one lacks something that the rest of the logs may give.

        Args:
            calls: Where to look calls up, which learns from the logs too; None to look nothing up.
            all_modes: As for `resolve`.
            merge: Make one contact of its records in several files.
            keep: The reasons for which a record is not to be skipped.
        """
        merge = merge and len(list(islice((file for source in self.sources for file in unpack(source)), 2))) > 1
        resolve_block = partial(self._resolve, calls=calls, all_modes=all_modes, keep=keep)
        nothing, _ = resolve_block(RecordBlock.of([]), SkipList())
        # Most logs need no look-up, so their records go into the index only once one does.
        with closing(RecordStore()) as unindexed, closing(RecordStore()) as waiting:
            for block, skipped in read_ahead(self.blocks()):
                # A logged contact on HF is merged too: it may give the band of a duplicate that has none.
                wanted = self.in_band(block, skipped, spare=merge & (block.origin == LOGGED))
                if not (merge or waiting) and _is_complete(wanted):
                    if calls:
                        unindexed.add(block)
                    yield resolve_block(wanted, skipped)
                    continue
                if calls:
                    for each in chain(unindexed.pop_all(), [block]):
                        calls.add(each)
                waiting.add(wanted)
                yield nothing, skipped
            held = waiting.pop_all()
            for block, skipped in self._merged(list(held)) if merge else ((each, SkipList()) for each in held):
                yield resolve_block(block, skipped)

    def in_band(self, block: RecordBlock, skipped: SkipList, spare: Array | bool = False) -> RecordBlock:
        """Return a block's receptions, and skip those outside the band, apart from any to `spare`."""
        is_outside = block.is_reception & self.options.band.excludes(block.freq_mhz) & np.logical_not(spare)
        self.add_skips(skipped, block, Skips(np.flatnonzero(is_outside), out_of_band_reason(self.options.band)))
        return block[block.is_reception & ~is_outside].with_texts(DictionaryColumn.compact)

    def add_skips(self, skipped: SkipList, records: RecordBlock, skips: Skips) -> None:
        """`skips` names rows of the block."""
        files = records.file[skips.records]
        for rows in np.split(skips.records, np.flatnonzero(np.diff(files)) + 1) if len(files) else ():
            skipped.add(self.files[records.file[rows[0]]].file, skips.reason, records.record[rows])

    def _joined(self, parts: list[RecordBlock]) -> RecordBlock:
        block = RecordBlock.concatenate(parts)
        self.own.learn(block)
        return block

    def _resolve(
        self, block: RecordBlock, skipped: SkipList, calls: CallIndex | None, all_modes: bool, keep: Collection[Code]
    ) -> tuple[ResolvedRecords, SkipList]:
        names = [each.file for each in self.files]
        records, skips, notes = resolve(block, self.own, calls, self.options.band, all_modes=all_modes, files=names)
        is_kept = np.ones(len(block), dtype=bool)
        for each in skips:
            if as_note(each.reason).code not in keep:
                is_kept[each.records] = False
                self.add_skips(skipped, block, each)
        skipped.note(*notes)
        for summary, count in zip(self.files, np.bincount(block.file[is_kept]).tolist(), strict=False):
            summary.contacts += count
        return records[is_kept], skipped

    def _merged(self, blocks: list[RecordBlock]) -> Iterator[tuple[RecordBlock, SkipList]]:
        """Set aside the records that were merged into another file's. Those out of band are skipped as that instead."""
        whole = RecordBlock.concatenate(blocks)
        blocks.clear()
        records, merged_into, note = merge_files(whole, self.own.is_keeper(whole), self.options.band)
        is_duplicate = (merged_into != NO_FILE) & ~self.options.band.excludes(records.freq_mhz)
        skipped, duplicates = SkipList(), np.flatnonzero(is_duplicate)
        skipped.note(note)
        by_files = defaultdict(list)
        for file, other, record in zip(
            *(column[duplicates].tolist() for column in (records.file, merged_into, records.record)), strict=True
        ):
            by_files[file, other].append(record)
        for (file, other), numbers in by_files.items():
            skipped.add(self.files[file].file, f"the same contact is in {self.files[other].file}", numbers)
            self.files[file].merged += len(numbers)
        primaries = np.flatnonzero(~is_duplicate)
        for start in range(0, len(primaries), _BATCH_RECORDS):
            yield records[primaries[start : start + _BATCH_RECORDS]], SkipList()
        yield records[:0], skipped


def _is_complete(records: RecordBlock) -> bool:
    is_nameless = (records.origin == DECODED) & ~records.call_a.is_given
    return not (are_lacking(records.place_a) | are_lacking(records.place_b) | is_nameless).any()
