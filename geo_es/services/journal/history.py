"""Reads what a journal of any format holds of the past. Each question is brief, so as not to hold up a listener."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from geo_es.errors import InputError
from geo_es.model.bands import Band
from geo_es.radio.spot import Spot
from geo_es.readers.logs.spots.journal import check_format, connect
from geo_es.services.journal.writer import SPOT_COLUMNS

_OWN = "time_s >= ? AND time_s <= ? AND freq_mhz BETWEEN ? AND ? AND is_own"


class KeptAlert(NamedTuple):
    id: int
    home: str
    alert: dict[str, Any]


class JournalHistory:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database

    def last_home(self) -> str:
        homes = self._database.execute("SELECT home FROM told ORDER BY rowid DESC LIMIT 1").fetchall()
        return homes[0][0] if homes else ""

    def latest_alerts(self, count: int) -> list[KeptAlert]:
        """Return them latest first, for every home."""
        rows = self._database.execute("SELECT id, home, json FROM alerts ORDER BY id DESC LIMIT ?", [count]).fetchall()
        return [KeptAlert(number, home, json.loads(text)) for number, home, text in rows]

    def spots_behind(self, alert_id: int) -> list[Spot]:
        return self._spots("id IN (SELECT spot_id FROM alert_spots WHERE alert_id = ?)", alert_id)

    def count_behind(self, alert_id: int) -> int:
        return self._database.execute("SELECT count(*) FROM alert_spots WHERE alert_id = ?", [alert_id]).fetchone()[0]

    def own_spots(self, band: Band, from_s: float, to_s: float) -> list[Spot]:
        return self._spots(_OWN, from_s, to_s, band.low_mhz, band.high_mhz)

    def count_own(self, band: Band, from_s: float, to_s: float) -> tuple[int, int]:
        """Return how many `own_spots` there are, and how many of them have a locator."""
        query = f"SELECT count(*), count(nullif(sender_locator, '')) FROM spots WHERE {_OWN}"
        return self._database.execute(query, [from_s, to_s, band.low_mhz, band.high_mhz]).fetchone()

    def _spots(self, condition: str, *values: float) -> list[Spot]:
        rows = self._database.execute(f"SELECT {SPOT_COLUMNS} FROM spots WHERE {condition}", values).fetchall()
        return [Spot(*row) for row in rows]


@contextmanager
def journal_history(path: Path) -> Iterator[JournalHistory]:
    """The faults do not name the file, since a visitor to the page may see them."""
    try:
        with closing(connect(path)) as database:
            check_format(database)
            yield JournalHistory(database)
    except (sqlite3.Error, json.JSONDecodeError) as fault:
        raise InputError(f"the journal cannot be read: {fault}") from None
