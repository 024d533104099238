"""Reads logs file by file, and hands them to the screen in batches large enough to be worked fast."""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from itertools import islice

from geo_es.analysis.log.screening import Reports, Screen
from geo_es.analysis.skips import SkipList
from geo_es.readers.decoding.files import read_files
from geo_es.readers.decoding.source import Source, unpack
from geo_es.readers.logs import read_log
from geo_es.readers.logs.folders import richness_rank
from geo_es.readers.logs.report import LogItem, ReadOptions, ReportBlock
from geo_es.readers.records import Remark, Skips, Unusable

# Batches start small, so that the first results come soon.
_FIRST_BATCH_RECORDS, _BATCH_RECORDS = 2000, 24_000
_BATCH_SKIPS = 200_000
_MOST_FILES_NAMED = 12


def holds_several_files(sources: list[Source]) -> bool:
    return len(list(islice((file for source in sources for file in unpack(source)), 2))) > 1


def screened_batches(sources: list[Source], options: ReadOptions, screen: Screen) -> Iterator[tuple[Reports, SkipList]]:
    """Yield at least one batch, and in them every record, as a report or as a skip."""
    richest_first = sorted(sources, key=lambda source: richness_rank(source.name))
    contacts_in: Counter[str] = Counter()
    for file, items in read_files(
        richest_first, partial(read_log, options=options), lambda name: (richness_rank(name), name)
    ):
        if screen.earlier:
            screen.earlier.start_file(file)
        for block, skipped in _batches(file, items):
            reports = screen.sort(file, block, skipped)
            contacts_in[file] += len(reports)
            yield reports, skipped
    if screen.earlier:
        skipped = SkipList()
        skipped.remark(_files_used(contacts_in))
        yield reports[:0], skipped


def _batches(file: str, items: Iterator[LogItem]) -> Iterator[tuple[ReportBlock, SkipList]]:
    blocks, skipped = [ReportBlock.of([])], SkipList()
    size = _FIRST_BATCH_RECORDS
    for item in items:
        if isinstance(item, ReportBlock):
            blocks.append(item)
        elif isinstance(item, Skips | Unusable | Remark):
            skipped.take(file, item)
        if sum(map(len, blocks)) >= size or len(skipped) >= _BATCH_SKIPS:
            yield ReportBlock.concatenate(blocks), skipped
            blocks, skipped = blocks[:1], SkipList()
            size = min(2 * size, _BATCH_RECORDS)
    yield ReportBlock.concatenate(blocks), skipped


def _files_used(contacts_in: Counter[str]) -> str:
    used = [f"{file} ({count:,})" for file, count in contacts_in.most_common() if count]
    if len(used) > _MOST_FILES_NAMED:
        used[_MOST_FILES_NAMED:] = [f"{len(used) - _MOST_FILES_NAMED:,} more"]
    unused = sum(not count for count in contacts_in.values())
    rest = f" The other {unused:,} gave none." if unused else ""
    return (
        f"Contacts came from these files: {', '.join(used)}.{rest}"
        if used
        else f"None of the {unused:,} files gave a contact."
    )
