"""Keeps a second double click from listening to the same radio program, which would keep each decode twice."""

import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from geo_es.errors import InputError
from geo_es.services.journal.writer import is_busy

_TAKEN = "another geo-es window is already listening. Use that one, or close it first"


@contextmanager
def radio_lock(journal: Path) -> Iterator[None]:
    """An empty database is a portable lock that ends with its process, even if that is killed."""
    path = journal.with_name(f".{journal.name}.lock")
    with ExitStack() as stack:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            lock = stack.enter_context(closing(sqlite3.connect(path, timeout=0, isolation_level=None)))
            lock.execute("PRAGMA journal_mode = OFF")
            lock.execute("BEGIN EXCLUSIVE")
        except (OSError, sqlite3.Error) as fault:
            # Any other fault is the journal's too, whose message names it.
            if is_busy(fault):
                raise InputError(_TAKEN) from None
        try:
            yield
        finally:
            stack.close()  # Windows removes no open file
            with suppress(OSError):
                path.unlink()
