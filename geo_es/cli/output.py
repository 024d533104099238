"""Printing: sentences, tables, JSON and CSV, and files."""

import json
import os
import re
import shutil
import stat
import sys
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from geo_es.drawing.exports.excel import for_excel
from geo_es.drawing.tables.rows import Column, text_columns
from geo_es.errors import InputError, may_be_closed_pipe, reason_for
from geo_es.messages import Verdict

# Text from a file must not be able to steer the terminal.
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_CONTROL_IN_CSV = re.compile(rf"(?!\r?\n){_CONTROL.pattern}")
_LEAST_WIDTH = 39
_GAP = "  "


def terminal_width() -> int:
    """Return the columns that a line may fill. The last is left free, or a Windows console would add an empty line."""
    return max(_LEAST_WIDTH, shutil.get_terminal_size().columns - 1)


def say(text: str) -> None:
    """Print a paragraph. An address is never broken, so that it can be clicked."""
    print(textwrap.fill(_CONTROL.sub(" ", text), terminal_width(), break_long_words=False, break_on_hyphens=False))


def say_verdict(verdict: Verdict) -> None:
    say(f"{verdict.words}.")
    if verdict.sentence:
        say(verdict.sentence)
    if verdict.next_step:
        say(f"Next: {verdict.next_step}")
    for label, url in verdict.links:
        say(f"{label}: {url}")


def warn(*lines: object) -> None:
    """Print each line that is not empty to standard error."""
    for line in filter(None, map(str, lines)):
        print(_CONTROL.sub(" ", line), file=sys.stderr)


def print_notes(notes: Iterable[object]) -> None:
    for at, note in enumerate(filter(None, notes)):
        print(end="" if at else "\n")
        say(f"Note: {note}")


def print_table(rows: Sequence[Mapping[str, Any]], title: str = "", *, header: bool = True) -> None:
    """Print rows within the terminal's width. Columns that do not fit follow below, beside the first again."""
    if not rows:
        return
    print()
    if title:
        say(title)
    first, *others = [_Padded.of(column, header) for column in text_columns(rows)]
    parts = [[first]]
    for column in others:
        column = column.wrapped(terminal_width() - first.width - 2 * len(_GAP))
        if sum(len(_GAP) + each.width for each in [*parts[-1], column]) > terminal_width():
            parts.append([first])
        parts[-1].append(column)
    print("\n\n".join("\n".join(_lines(part)) for part in parts))


class _Padded(NamedTuple):
    """A column whose cells are each a list of lines."""

    cells: list[list[str]]
    is_numeric: bool

    @classmethod
    def of(cls, column: Column, header: bool) -> "_Padded":
        texts = [column.heading, *column.cells] if header else column.cells
        return cls([[_CONTROL.sub(" ", text)] for text in texts], column.is_numeric)

    @property
    def width(self) -> int:
        return max(len(line) for cell in self.cells for line in cell)

    def wrapped(self, room: int) -> "_Padded":
        return self._replace(cells=[textwrap.wrap(text, max(room, 10)) or [""] for (text,) in self.cells])


def _lines(columns: list[_Padded]) -> Iterator[str]:
    formats = [f"{'>' if column.is_numeric else '<'}{column.width}" for column in columns]
    for row in zip(*(column.cells for column in columns), strict=True):
        for line in zip_longest(*row, fillvalue=""):
            yield (_GAP + _GAP.join(map(format, line, formats))).rstrip()


def print_json(content: Mapping[str, Any]) -> None:
    """Print one object. A value that is an iterator becomes a list, written as it comes."""
    for at, (key, value) in enumerate(content.items()):
        sys.stdout.write(f"{',' if at else '{'}\n{json.dumps(key)}: ")
        if isinstance(value, Iterator):
            sys.stdout.write("[")
            sys.stdout.writelines(
                f"{',' if row else ''}\n{json.dumps(item, allow_nan=False)}" for row, item in enumerate(value)
            )
            sys.stdout.write("\n]")
        else:
            sys.stdout.write(json.dumps(value, indent=2, allow_nan=False))
    print("\n}")


def print_csv(text: str) -> None:
    """Write UTF-8 with CSV's own line ends, whatever the platform's code page. A pipe never gets Excel's mark."""
    if sys.stdout.isatty():
        text = _CONTROL_IN_CSV.sub(" ", text)
    sys.stdout.flush()
    unwritten = memoryview((for_excel(text) if _starts_a_file() else text).encode(errors="replace"))
    while unwritten:  # a pipe that closes takes part of a large write, and fails only the next
        unwritten = unwritten[sys.stdout.buffer.write(unwritten) :]


def _starts_a_file() -> bool:
    try:
        status = os.fstat(sys.stdout.fileno())
    except (OSError, ValueError):
        return False
    return stat.S_ISREG(status.st_mode) and status.st_size == 0


@contextmanager
def writing(path: str) -> Iterator[Path]:
    """Name the user's file, and not our draft of it, when it cannot be written."""
    try:
        yield Path(path)
    except OSError as fault:
        if may_be_closed_pipe(fault):
            raise
        raise InputError(f"cannot write {path}: {reason_for(fault)}") from None


def write_text(path: str | None, text: str) -> None:
    from geo_es.services.atomic import replacing

    if path:
        with writing(path) as target, replacing(target) as file:
            file.write(text.encode(errors="replace"))


def write_map(path: str | None, result: Any) -> None:
    if path:
        from geo_es.drawing.exports.map_file import save_map

        with writing(path) as target:
            save_map(result, target)
