"""Array types, and records whose fields are equally long arrays."""

from collections.abc import Sequence
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Numbers: TypeAlias = float | Array


class Columns:
    """Base of dataclasses that hold one array, or one nested `Columns`, per field."""

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    def __getitem__(self, rows: Array | slice) -> Self:
        return type(self)(**{name: column[rows] for name, column in vars(self).items()})

    def put(self, rows: Array, values: Self) -> None:
        for name, column in vars(self).items():
            if isinstance(column, Columns):
                column.put(rows, getattr(values, name))
            else:
                column[rows] = getattr(values, name)

    @classmethod
    def concatenate(cls, parts: Sequence[Self]) -> Self:
        def join(columns: list[Any]) -> Any:
            first = columns[0]
            return first.concatenate(columns) if isinstance(first, Columns) else np.concatenate(columns)

        return cls(**{name: join([getattr(part, name) for part in parts]) for name in vars(parts[0])})


def best_of_each_group(group: Array, score: Array) -> Array:
    """Return the index of the first highest score in each run of equal values in the sorted `group`."""
    if not len(group):
        return np.empty(0, dtype=np.intp)
    starts = np.flatnonzero(np.diff(group, prepend=group[0] - 1))
    top = np.repeat(np.maximum.reduceat(score, starts), np.diff(starts, append=len(group)))
    winners = np.flatnonzero(score == top)
    return winners[np.diff(group[winners], prepend=group[0] - 1) != 0]


def known(value: Any) -> float | None:
    """Return a float, or None for NaN: arrays mark the unknown with NaN, and results with None."""
    return None if value is None or np.isnan(value) else float(value)


def or_nan(value: float | None) -> float:
    return np.nan if value is None else value
