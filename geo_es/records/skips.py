"""The records that were not used, each with its place and reason."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from geo_es.arrays import Array
from geo_es.readers.batch import Remark, Skips, Unusable

_MOST_KINDS = 200
_MOST_REMARKS = 20


class Skipped(NamedTuple):
    file: str
    record: int
    reason: str


class SkipKind(NamedTuple):
    reason: str
    records: int
    first_file: str
    first_record: int

    def __str__(self) -> str:
        place = self.first_file + (f", record {self.first_record}" if self.first_record else "")
        return f"{self.records:,} skipped: {self.reason} ({'first at ' if self.records > 1 else ''}{place})"


class SkipList:
    """Kept as runs with one reason, since an archive may skip millions of rows for the same one."""

    def __init__(self) -> None:
        self._runs: list[tuple[str, str, Sequence[int] | Array]] = []
        self._total = 0
        self._kinds: dict[str, SkipKind] = {}
        self.remarks: list[str] = []  # on how the files were read

    def add(self, file: str, reason: str, records: Sequence[int] | Array) -> None:
        self._runs.append((file, reason, records))
        self._count(SkipKind(reason, len(records), file, int(records[0])))

    def take(self, file: str, item: Skips | Unusable | Remark) -> None:
        """Note what a reader yields beside its records."""
        if isinstance(item, Remark):
            self.remark(item.text)
        else:
            self.add(file, item.reason, item.records if isinstance(item, Skips) else [item.record])

    def remark(self, text: str) -> None:
        if text not in self.remarks:
            self.remarks.append(text)

    def extend(self, other: "SkipList", *, counts_only: bool = False) -> None:
        if not counts_only:
            self._runs += other._runs
        remarks = list(dict.fromkeys(self.remarks + other.remarks))
        self.remarks = remarks[:_MOST_REMARKS] + remarks[_MOST_REMARKS:][-2:]  # the last two sum up the files
        for kind in other._kinds.values():
            self._count(kind)

    def kinds(self) -> list[SkipKind]:
        """Return a count for each reason, commonest first."""
        return sorted(self._kinds.values(), key=lambda kind: -kind.records)

    def summary(self, most_reasons: int) -> list[str]:
        """Return a line for each of the commonest reasons, and one that counts the rest."""
        kinds = self.kinds()
        lines = [str(kind) for kind in kinds[:most_reasons]]
        if rest := sum(kind.records for kind in kinds[most_reasons:]):
            lines.append(f"{rest:,} skipped for other reasons")
        return lines

    def __len__(self) -> int:
        return self._total

    def __iter__(self) -> Iterator[Skipped]:
        by_file = defaultdict(list)
        for run in self._runs:
            by_file[run[0]].append(run)
        for file, runs in by_file.items():
            records = np.concatenate([run[2] for run in runs])
            run_of = np.repeat(np.arange(len(runs)), [len(run[2]) for run in runs])
            for at in np.argsort(records, kind="stable"):
                yield Skipped(file, int(records[at]), runs[run_of[at]][1])

    def _count(self, kind: SkipKind) -> None:
        if kind.reason not in self._kinds and len(self._kinds) >= _MOST_KINDS:
            kind = kind._replace(reason="other reasons")
        self._total += kind.records
        earlier = self._kinds.get(kind.reason)
        self._kinds[kind.reason] = earlier._replace(records=earlier.records + kind.records) if earlier else kind
