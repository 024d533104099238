"""Keeps the journal: what the user heard, each alert, the spots behind it, and where calls were.

There is no write-ahead log, which would not work on a network share. So a program that reads the journal keeps us from
writing, and our writes then wait in memory. A plain copy made during a write can be corrupt: `copy_journal` is safe.
"""

import json
import os
import sqlite3
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from platformdirs import user_data_path

from geo_es.errors import InputError, reason_for
from geo_es.radio.spot import Spot
from geo_es.readers.logs.spots.journal import SUFFIX, WAIT_FOR_LOCK_S, copy_into
from geo_es.services.atomic import replacing
from geo_es.services.journal.formats import bring_up_to_date

PATH_VARIABLE = "GEO_ES_JOURNAL"
_HELD = "another program has it open; close it there, and try again"
# Going a little below the limit saves trimming at every write.
_TRIM_TO_SHARE = 0.99
_SPOTS_TRIMMED_AT_ONCE = 500
SPOT_COLUMNS = (
    "time_s, sender, sender_locator, receiver, receiver_locator, freq_mhz, mode, snr_db, propagation, source, "
    "is_own, looked_up"
)
# A spot comes again if its sender has been placed since.
_ADD_SPOT = f"""
    INSERT INTO spots ({SPOT_COLUMNS}) VALUES ({", ".join("?" for _ in Spot._fields)})
    ON CONFLICT (time_s, sender, receiver, freq_mhz) DO UPDATE
    SET sender_locator = excluded.sender_locator, looked_up = excluded.looked_up WHERE sender_locator = ''
"""
# Of alerts raised at one instant, a cloud's comes first.
_ALERT_NAMED = """
    SELECT id FROM alerts WHERE home = ? AND json_extract(json, '$.band') = ? AND json_extract(json, '$.time_utc') = ?
    ORDER BY id LIMIT 1
"""
_TRIM_CALLS = "DELETE FROM calls WHERE id <= (SELECT id FROM calls ORDER BY id DESC LIMIT 1 OFFSET ?)"
# Calls get about a quarter of a small journal.
_LIMIT_BYTES_FOR_EACH_CALL = 500
_LINK_SPOT = """
    INSERT OR IGNORE INTO alert_spots
    SELECT id, ? FROM spots WHERE time_s = ? AND sender = ? AND receiver = ? AND freq_mhz = ?
"""
_TRIM_SPOTS = f"""
    DELETE FROM spots WHERE id IN (
        SELECT id FROM spots WHERE id NOT IN (SELECT spot_id FROM alert_spots) AND time_s < ?
        ORDER BY time_s LIMIT {_SPOTS_TRIMMED_AT_ONCE}
    )
"""
# The latest spots are what a restart picks up from, so old alerts go before they do.
_RECENT_S = 3600.0
# Long enough for the page's questions. A program that holds the journal for longer is not waited for.
WAIT_FOR_READER_S = 1.0
MOST_WAITING_WRITES = 100_000

JsonObject = Mapping[str, Any]
_Alerts = Sequence[tuple[JsonObject, Sequence[Spot]]]
_GoingOn = Sequence[tuple[tuple[str, str], Sequence[Spot]]]


def default_journal_path() -> Path:
    return Path(os.environ.get(PATH_VARIABLE) or user_data_path("geo-es", appauthor=False) / f"journal{SUFFIX}")


def copy_journal(path: Path, target: Path) -> None:
    """Make a whole copy, even while a listener is writing."""
    if not path.is_file():
        raise InputError(f"there is no journal at {path}")
    if target.exists() and (target.samefile(path) or not target.is_file()):
        raise InputError(f"{target} cannot take the copy: give the name of a new file")
    try:
        with replacing(target) as draft, closing(sqlite3.connect(draft.name)) as database:
            copy_into(path, database)
    except (sqlite3.Error, OSError) as fault:
        reason = reason_for(fault) if isinstance(fault, OSError) else fault
        raise InputError(f"cannot copy the journal to {target}: {reason}") from None


def is_busy(fault: Exception) -> bool:
    return getattr(fault, "sqlite_errorname", "").startswith("SQLITE_BUSY")


class Journal:
    def __init__(self, path: Path, home_locator: str, limit_mb: float) -> None:
        self.path, self._home, self._limit_bytes = path, home_locator, limit_mb * 1e6
        self._waiting: deque[Callable[[], None]] = deque()
        self.lost_writes = 0
        with self._named_faults():
            path.parent.mkdir(parents=True, exist_ok=True)
            self._database = sqlite3.connect(path, timeout=WAIT_FOR_LOCK_S, isolation_level=None)
            bring_up_to_date(self._database)
        self.record([], [], self.past_alerts())

    @property
    def is_held(self) -> bool:
        """Say whether writes are waiting for another program to let go."""
        return bool(self._waiting)

    def close(self) -> None:
        self._database.close()

    def record(
        self, spots: Sequence[Spot], alerts: _Alerts, past_alerts: JsonObject, active_openings: _GoingOn = ()
    ) -> None:
        """Write all or nothing. On return it is on the disk, unless the journal `is_held`.

        A restart must not repeat `past_alerts`. `active_openings` has more spots for earlier alerts, by band and time.
        """
        self._past_alerts_json = json.dumps(past_alerts)
        self._write(partial(self._add, spots, alerts, active_openings))

    def record_calls(self, periods: Mapping[str, object], most_calls: int) -> None:
        """Replace what is kept of these stations, and forget those heard longest ago if there are too many."""
        rows = [(station, json.dumps(each, separators=(",", ":"))) for station, each in periods.items()]
        self._write(partial(self._replace_calls, rows, most_calls))

    def catch_up(self, wait_s: float = 0.0) -> None:
        """Make the writes that are waiting, unless the journal is still held after that long."""
        with self._named_faults():
            if not (self._waiting and self._lock(wait_s)):
                return
            with self._database:
                while self._waiting:
                    self._waiting.popleft()()
                self._trim()

    def calls(self, at_once: int) -> Iterator[dict[str, Any]]:
        """Yield the periods of a few stations at a time, from those heard longest ago. No lock is held in between."""
        query, last_id = "SELECT id, station, stays FROM calls WHERE id > ? ORDER BY id LIMIT ?", 0
        with self._named_faults():
            while rows := self._database.execute(query, [last_id, at_once]).fetchall():
                last_id = rows[-1][0]
                yield {station: json.loads(periods) for _, station, periods in rows}

    def past_alerts(self) -> dict[str, Any]:
        with self._named_faults():
            return json.loads(self._one("SELECT coalesce(max(json), '{}') FROM told WHERE home = ?", self._home))

    def latest_alerts(self, count: int) -> list[Any]:
        """Return them oldest first."""
        with self._named_faults():
            query = "SELECT json FROM alerts WHERE home = ? ORDER BY id DESC LIMIT ?"
            return [json.loads(text) for (text,) in self._database.execute(query, [self._home, count])][::-1]

    def latest_spots(self, since_s: float, count: int) -> list[Spot]:
        """Return them oldest first."""
        with self._named_faults():
            query = f"SELECT {SPOT_COLUMNS} FROM spots WHERE time_s >= ? ORDER BY time_s DESC LIMIT ?"
            return [Spot(*row) for row in self._database.execute(query, [since_s, count])][::-1]

    def _write(self, write: Callable[[], None]) -> None:
        was_held = self.is_held
        if len(self._waiting) < MOST_WAITING_WRITES:
            self._waiting.append(write)
        else:
            self.lost_writes += 1
        self.catch_up(0.0 if was_held else WAIT_FOR_READER_S)

    def _add(self, spots: Sequence[Spot], alerts: _Alerts, active_openings: _GoingOn) -> None:
        database = self._database
        database.executemany(_ADD_SPOT, spots)
        for alert, evidence in alerts:
            added = database.execute("INSERT INTO alerts VALUES (NULL, ?, ?)", [self._home, json.dumps(alert)])
            self._put_behind(added.lastrowid, evidence)
        for (band, time_utc), evidence in active_openings:
            for (alert_id,) in database.execute(_ALERT_NAMED, [self._home, band, time_utc]).fetchall():
                self._put_behind(alert_id, evidence)
        # Written afresh, so that the home used last has the last row.
        database.execute("REPLACE INTO told VALUES (?, ?)", [self._home, self._past_alerts_json])

    def _replace_calls(self, rows: Sequence[tuple[str, str]], most_calls: int) -> None:
        self._database.executemany("REPLACE INTO calls VALUES (NULL, ?, ?)", rows)
        self._database.execute(_TRIM_CALLS, [min(most_calls, int(self._limit_bytes / _LIMIT_BYTES_FOR_EACH_CALL))])

    def _lock(self, wait_s: float) -> bool:
        """Begin a transaction that no reader can hold up later, if that can be done in the time."""
        self._database.execute(f"PRAGMA busy_timeout = {1000 * wait_s:.0f}")
        try:
            self._database.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as fault:
            if not is_busy(fault):
                raise
        finally:
            self._database.execute(f"PRAGMA busy_timeout = {1000 * WAIT_FOR_LOCK_S:.0f}")
        return self._database.in_transaction

    def _put_behind(self, alert_id: int | None, spots: Sequence[Spot]) -> None:
        self._database.executemany(_ADD_SPOT, spots)
        self._database.executemany(_LINK_SPOT, [(alert_id, s.time_s, s.sender, s.receiver, s.freq_mhz) for s in spots])

    def _trim(self) -> None:
        """Drop the oldest spots that are behind no alert; then the oldest alerts; and last, recent spots."""
        if self._used_bytes() <= self._limit_bytes:
            return
        newest_s = self._one("SELECT coalesce(max(time_s), 0) FROM spots")
        while self._used_bytes() > _TRIM_TO_SHARE * self._limit_bytes:
            if not (self._trim_spots(newest_s - _RECENT_S) or self._trim_alert() or self._trim_spots(newest_s + 1)):
                return

    def _trim_spots(self, before_s: float) -> bool:
        return self._database.execute(_TRIM_SPOTS, [before_s]).rowcount > 0

    def _trim_alert(self) -> bool:
        """The newest alert always stays."""
        oldest = self._one("SELECT min(id) FROM alerts WHERE id < (SELECT max(id) FROM alerts)")
        self._database.execute("DELETE FROM alert_spots WHERE alert_id = ?", [oldest])
        return self._database.execute("DELETE FROM alerts WHERE id = ?", [oldest]).rowcount > 0

    def _used_bytes(self) -> int:
        return (self._one("PRAGMA page_count") - self._one("PRAGMA freelist_count")) * self._one("PRAGMA page_size")

    def _one(self, query: str, *values: object) -> Any:
        return self._database.execute(query, values).fetchone()[0]

    @contextmanager
    def _named_faults(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError, ValueError) as fault:
            reason = _HELD if is_busy(fault) else getattr(fault, "strerror", None) or fault
            raise InputError(f"cannot keep the journal {self.path}: {reason}") from None
