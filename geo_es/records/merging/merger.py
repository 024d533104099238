"""Holds the records of several files, and hands them back with each contact in them once."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from geo_es.arrays import Array
from geo_es.model.bands import Band
from geo_es.radio.times import iso_utc
from geo_es.readers.logs.record import RecordBlock
from geo_es.records.merging.fields import Dispute, Members, merged
from geo_es.records.merging.held import Rank, Texts
from geo_es.records.merging.identity import Identities
from geo_es.records.merging.pairing import Groups, find_groups
from geo_es.wording import counted

_MOST_DISPUTES_NAMED = 3
_RECORDS_AT_ONCE = 24_000
NO_FILE = -1


class Merged(NamedTuple):
    """Some records of one file. Those of a contact that another file leads have that file's number in `merged_into`.

    Every record of a contact has the frequency that was settled on, so that all of them are in band or none is.
    """

    file: int
    reports: RecordBlock
    merged_into: Array


class Merger:
    def __init__(self) -> None:
        self._texts = Texts()
        self._held: dict[int, list[RecordBlock]] = defaultdict(list)
        self._disputes: list[Dispute] = []

    def hold(self, file: int, reports: RecordBlock) -> None:
        if len(reports):
            self._held[file].append(self._texts.numbered(reports))

    def release(self) -> Iterator[Merged]:
        """Yield every record that was held, file by file, in an order that comes from their content."""
        by_rank: dict[Rank, list[int]] = defaultdict(list)
        for file, blocks in self._held.items():
            blocks[:] = [RecordBlock.concatenate(blocks)]
            by_rank[Rank.of(blocks[0], self._texts)].append(file)
        if not by_rank:
            return
        # A file that was given twice must not get two votes, so only its first copy is merged.
        copies = [by_rank[rank] for rank in sorted(by_rank)]
        sizes = [len(self._held[first][0]) for first, *_ in copies]
        reports = RecordBlock.concatenate([self._held.pop(first)[0] for first, *_ in copies])
        position = np.repeat(np.arange(len(copies), dtype=np.int32), sizes)
        primary = self._merge(reports, position) if len(copies) > 1 else np.arange(len(reports))
        firsts = np.array([first for first, *_ in copies])
        for (first, *others), end, size in zip(copies, np.cumsum(sizes).tolist(), sizes, strict=True):
            for start in range(end - size, end, _RECORDS_AT_ONCE):
                rows = np.arange(start, min(end, start + _RECORDS_AT_ONCE))
                some = replace(self._texts.spelt_out(reports[rows]), freq_mhz=reports.freq_mhz[primary[rows]])
                led_by = firsts[position[primary[rows]]]
                yield Merged(first, some, np.where(primary[rows] == rows, NO_FILE, led_by))
                for other in others:
                    yield Merged(other, replace(some, record=self._held[other][0].record[rows - end + size]), led_by)

    def dispute_remark(self, band: Band) -> str:
        """Tell of the contacts on a band whose records give squares that are not even neighbours."""
        told = sorted(
            (time_s, *(self._texts[number] for number in texts))
            for time_s, freq_mhz, *texts in self._disputes
            if band.holds(freq_mhz) or np.isnan(freq_mhz)
        )
        if not told:
            return ""
        examples = [
            f"{call or 'a station'} on {iso_utc(time_s)[:10]} is taken to be in {used}, not {other}"
            for time_s, call, used, other in told[:_MOST_DISPUTES_NAMED]
        ]
        return (
            f"For {counted(len(told), 'contact')}, the files disagree on a locator by more than a square. "
            f"The one sent on the air is used, or else the one that most files give: {'; '.join(examples)}"
            f"{'; and others' if len(told) > len(examples) else ''}."
        )

    def _merge(self, reports: RecordBlock, position: Array) -> Array:
        """Write each contact over its first record, and return that record's row for every row."""
        identities = Identities.of(reports, position, self._texts)
        groups = find_groups(identities, position)
        rows = np.flatnonzero(np.bincount(groups.primary)[groups.primary] > 1)
        rows = rows[np.argsort(groups.primary[rows], kind="stable")]
        starts = np.flatnonzero(groups.primary[rows] == rows)
        for some in np.split(rows, starts[_RECORDS_AT_ONCE::_RECORDS_AT_ONCE]) if len(rows) else ():
            contacts, disputes = merged(_members(reports, identities, groups, some), self._texts)
            for name, column in vars(contacts).items():
                getattr(reports, name)[some[groups.primary[some] == some]] = column
            self._disputes += disputes
        return groups.primary


def _members(reports: RecordBlock, identities: Identities, groups: Groups, rows: Array) -> Members:
    some, is_turned = reports[rows], groups.is_turned[rows]

    def in_primary_order(a: Array, b: Array) -> tuple[Array, Array]:
        return np.where(is_turned, b, a), np.where(is_turned, a, b)

    call_a, call_b = in_primary_order(some.call_a, some.call_b)
    place_a, place_b = in_primary_order(some.place_a, some.place_b)
    return Members(
        replace(some, call_a=call_a, call_b=call_b, place_a=place_a, place_b=place_b),
        np.cumsum(groups.primary[rows] == rows) - 1,
        *in_primary_order(identities.a.is_sent[rows], identities.b.is_sent[rows]),
        is_turned,
    )
