"""What one kind of table may hold, and what the user says of their own tables."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from datetime import tzinfo
from typing import NamedTuple, Self, TypeAlias

from geo_es.errors import InputError, quote
from geo_es.readers.tables.headings import match_headings
from geo_es.readers.values.dates import check_date_order
from geo_es.readers.values.zones import parse_zone

# A column for each of some fields; and under a file's name, the same for that file alone.
ColumnChoices: TypeAlias = Mapping[str, str | Mapping[str, str]]


class Layout(NamedTuple):
    """A program's table with no header, known by the shape of its rows. `tidy` mends a row before it is read."""

    fits: Callable[[list[str]], object]
    columns: dict[str, int]
    frequency_unit: str
    tidy: Callable[[list[str]], list[str]] | None = None
    name: str = ""


@dataclass(frozen=True)
class TableOptions:
    """What the user says of their tables. `columns` gives a field's heading or number, or nothing for no column.

    `file_columns` does the same for single files, by their names, and for single tables, by their keys.
    """

    date_order: str | None = None
    zone: tzinfo | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    file_columns: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    @classmethod
    def checked(
        cls, date_order: str | None, zone: str | None, columns: ColumnChoices | None, fields: Iterable[str]
    ) -> Self:
        given = dict(columns or {})
        by_file = {name: choices for name, choices in given.items() if isinstance(choices, Mapping)}
        for_all = {name: str(column) for name, column in given.items() if name not in by_file}
        if unknown := set(for_all).union(*by_file.values()) - set(fields):
            raise InputError(f"unknown field {quote(min(unknown))}; choose from {', '.join(fields)}")
        return cls(check_date_order(date_order), parse_zone(zone), for_all, by_file)

    def columns_of(self, file: str) -> dict[str, str]:
        return {**self.columns, **self.columns_only_of(file)}

    def columns_only_of(self, key: str) -> dict[str, str]:
        return {name: str(column) for name, column in self.file_columns.get(key, {}).items()}


class Schema(NamedTuple):
    """One kind of table.

    Attributes:
        headings: For each field, the headings that mean it, best first.
        layouts: The tables that programs write with no header.
        has_loose_headings: A heading may have more words, as in 'MHz v=variable'.
    """

    headings: Mapping[str, str]
    layouts: tuple[Layout, ...] = ()
    has_loose_headings: bool = False

    def match(self, cells: list[str]) -> dict[str, int]:
        """Return each field's column: by whole headings and, if they are loose, then by their first words and last."""
        columns = match_headings(cells, self.headings)
        for part in (slice(2), slice(1), slice(-1, None)) if self.has_loose_headings else ():
            words = [re.findall(r"[^\W_]+", "" if at in columns.values() else text) for at, text in enumerate(cells)]
            columns = match_headings([" ".join(each[part]) for each in words], self.headings) | columns
        return columns
