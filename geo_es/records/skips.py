"""The records that were not used, each with its place and reason."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from geo_es.arrays import Array
from geo_es.messages import Code, Note, as_note, join_notes
from geo_es.readers.batch import Batch

_MOST_KINDS = 200
_MOST_NOTES = 20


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
        return self.line

    @property
    def line(self) -> Note:
        place = self.first_file + (f", record {self.first_record}" if self.first_record else "")
        return join_notes(f"{self.records:,} skipped:", self.reason, f"({'first at ' * (self.records > 1)}{place})")


class SkipList:
    """Kept as runs with one reason, since an archive may skip millions of rows for the same one."""

    def __init__(self) -> None:
        self._runs: list[tuple[str, str, Sequence[int] | Array]] = []
        self._total = 0
        self._kinds: dict[str, SkipKind] = {}
        self.notes: list[str] = []  # on how the files were read

    def add(self, file: str, reason: str, records: Sequence[int] | Array) -> None:
        self._runs.append((file, reason, records))
        self._count(SkipKind(reason, len(records), file, int(records[0])))

    def take(self, file: str, batch: Batch[Any]) -> None:
        """Keep what a reader yields beside its records."""
        for records, reason in batch.skips:
            self.add(file, reason, records)
        self.note(*batch.notes)

    def note(self, *notes: str) -> None:
        notes = tuple(dict.fromkeys((*self.notes, *filter(None, notes))))
        self.notes = [*notes[:_MOST_NOTES], *notes[_MOST_NOTES:][-2:]]  # the last two sum up the files

    def extend(self, other: "SkipList", *, counts_only: bool = False) -> None:
        if not counts_only:
            self._runs += other._runs
        self.note(*other.notes)
        for kind in other._kinds.values():
            self._count(kind)

    def kinds(self) -> list[SkipKind]:
        """Return a count for each reason, commonest first."""
        return sorted(self._kinds.values(), key=lambda kind: -kind.records)

    def count(self, code: Code) -> int:
        return sum(kind.records for kind in self._kinds.values() if as_note(kind.reason).code == code)

    def without(self, code: Code) -> "SkipList":
        rest = SkipList()
        rest.note(*self.notes)
        for run in self._runs:
            if as_note(run[1]).code != code:
                rest.add(*run)
        return rest

    def summary(self, most_reasons: int) -> list[str]:
        """Return a line for each of the commonest reasons, and one that counts the rest."""
        kinds = self.kinds()
        lines: list[str] = [kind.line for kind in kinds[:most_reasons]]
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
