"""The journal of `geo-es live`, read as a log. docs/live.md describes its format."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path, PurePath
from urllib.parse import quote

from geo_es.errors import InputError
from geo_es.readers.batch import BadRecord, Unusable, parse_each
from geo_es.readers.decoding.source import Source
from geo_es.readers.logs.record import DECODED, SPOTTED, Record
from geo_es.readers.values.reports import db_report

FORMAT_VERSION = 2
APPLICATION_ID = int.from_bytes(b"gEsJ")
SUFFIX = ".sqlite"
WAIT_FOR_LOCK_S = 30.0

_SQLITE_MARK = b"SQLite format 3\0"
_APPLICATION_ID_BYTES = slice(68, 72)
_LATEST_TIME_S = 2**33
# A locator that was looked up is left for the log's own look-up, which marks it as such, if that can find it.
_SPOTS = """
    SELECT id, time_s, freq_mhz, is_own, snr_db, receiver, sender, receiver_locator,
        CASE WHEN looked_up AND sender IN (SELECT sender FROM spots WHERE sender_locator != '' AND NOT looked_up)
        THEN '' ELSE sender_locator END,
        propagation, mode
    FROM spots ORDER BY id
"""


def is_journal(source: Source) -> bool:
    head = next(source.chunks(), b"")
    return head.startswith(_SQLITE_MARK) and int.from_bytes(head[_APPLICATION_ID_BYTES]) == APPLICATION_ID


def check_format(database: sqlite3.Connection) -> int:
    """Return the journal's format, if it is one that we can read."""
    if database.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
        raise InputError("not a geo-es journal")
    (version,) = database.execute("PRAGMA user_version").fetchone()
    if version > FORMAT_VERSION:
        raise InputError(f"the journal has format {version}, and this geo-es reads up to {FORMAT_VERSION}; upgrade it")
    return int(version)


def connect(path: Path) -> sqlite3.Connection:
    """Open a journal to read it. Leave to write lets SQLite undo a write that a kill cut."""
    return sqlite3.connect(f"{sqlite_uri(path.resolve())}?mode=rw", timeout=WAIT_FOR_LOCK_S, uri=True)


def sqlite_uri(absolute: PurePath) -> str:
    """SQLite refuses a URI that names a host, as that of a network share does, so the host stays in the path."""
    name = absolute.as_posix()
    return "file://" + quote(os.fsencode(name if name.startswith("/") else f"/{name}"), safe="/:")


def read_journal(source: Source) -> Iterator[Record | Unusable]:
    try:
        with closing(sqlite3.connect(":memory:", check_same_thread=False)) as database:
            if source.path:
                copy_into(source.path, database)  # so as not to hold up a listener
            else:
                with source.open_seekable() as file:
                    file.seek(0)
                    database.deserialize(file.read())
            check_format(database)
            # An upload could have a view in the table's place, and a view can run for ever.
            if database.execute("SELECT type FROM sqlite_master WHERE name = 'spots'").fetchall() != [("table",)]:
                raise InputError("the journal has no table of spots")
            yield from parse_each(((row[0], row[1:]) for row in database.execute(_SPOTS)), _record)
    except (sqlite3.Error, UnicodeDecodeError) as fault:
        raise InputError(f"the journal cannot be read: {fault}") from None


def copy_into(path: Path, into: sqlite3.Connection) -> None:
    """Copy the journal as it is between two writes."""
    with closing(connect(path)) as journal:
        journal.execute("BEGIN")
        check_format(journal)  # takes the lock, within the time allowed; the backup would wait for ever
        journal.backup(into)


def _record(number: int, row: tuple[object, ...]) -> Record:
    time_s, freq_mhz, is_own, snr_db, *cells = row
    texts = [cell for cell in cells if isinstance(cell, str)]
    if not (isinstance(time_s, float) and 0 <= time_s <= _LATEST_TIME_S):
        raise BadRecord("the row's time is damaged")
    if not (isinstance(freq_mhz, float) and texts == cells):
        raise BadRecord("the row is damaged")
    receiver, sender, receiver_locator, sender_locator, propagation, mode = texts
    origin = DECODED if is_own else SPOTTED
    ends = receiver, sender, receiver_locator, sender_locator
    return Record(number, time_s, True, *ends, freq_mhz, propagation, mode, origin, report=db_report(str(snr_db)))
