"""Array types, and records whose fields are equally long arrays."""

from collections.abc import Sequence
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Numbers: TypeAlias = float | Array


class Columns:
    """Base of dataclasses that hold one array, dictionary column or nested `Columns` per field."""

    def __len__(self) -> int:
        return len(next(iter(vars(self).values())))

    def __getitem__(self, rows: Array | slice) -> Self:
        if isinstance(rows, np.ndarray) and rows.dtype == bool and rows.shape == (len(self),):
            rows = np.flatnonzero(rows)  # once, and not for each column
        return type(self)(**{name: column[rows] for name, column in vars(self).items()})

    def with_rows(self, rows: Array, values: Self) -> Self:
        """Return a copy in which some rows are replaced."""
        columns: dict[str, Any] = {}
        for name, column in vars(self).items():
            new = getattr(values, name)
            columns[name] = (
                replaced(column, rows, new) if isinstance(column, np.ndarray) else column.with_rows(rows, new)
            )
        return type(self)(**columns)

    @classmethod
    def concatenate(cls, parts: Sequence[Self]) -> Self:
        def join(columns: list[Any]) -> Any:
            first = columns[0]
            return np.concatenate(columns) if isinstance(first, np.ndarray) else first.concatenate(columns)

        return cls(**{name: join([getattr(part, name) for part in parts]) for name in vars(parts[0])})


def replaced(column: Array, rows: Array, values: Numbers) -> Array:
    """Return a copy of an array in which some rows are replaced."""
    copy = column.copy()
    copy[rows] = values
    return copy


def best_of_each_group(group: Array, *scores: Array) -> Array:
    """Return the index of the best row in each run of equal values in the sorted `group`.

    The highest first score wins, the next score settles a tie, and so on; last, the earlier row wins. Most groups
    have one row, so only the rows that have a rival are sorted.
    """
    is_first = np.diff(group, prepend=group[:1] - 1) != 0
    is_last = np.roll(is_first, -1)
    rivals = np.flatnonzero(~(is_first & is_last))
    lowest_first = [-score[rivals].astype(float) for score in reversed(scores)]
    ranked = np.arange(len(group))
    ranked[rivals] = rivals[np.lexsort((*lowest_first, group[rivals]))]
    return ranked[is_first]


def known(value: Any) -> float | None:
    """Return a float, or None for NaN: arrays mark the unknown with NaN, and results with None."""
    return None if value is None or np.isnan(value) else float(value)


def or_nan(value: float | None) -> float:
    return np.nan if value is None else value


def or_none(values: Array) -> Array:
    """Return an array of objects, with None in place of NaN."""
    return np.where(np.isnan(values), np.array(None), values)


def nearest_sorted(keys: Array, wanted: Array) -> Array:
    """Return the place in the sorted `keys` of the nearest to each wanted value, the earlier of two."""
    later = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
    earlier = (later - 1).clip(min=0)
    return np.where(wanted - keys[earlier] <= keys[later] - wanted, earlier, later)
