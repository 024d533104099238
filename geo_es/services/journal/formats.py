"""The journal's tables. A new journal is made in format 1 and migrated, just as an old one is."""

import sqlite3

from geo_es.readers.logs.spots.journal import APPLICATION_ID, check_format

_FORMAT_1 = f"""
    PRAGMA auto_vacuum = FULL;
    BEGIN IMMEDIATE;
    PRAGMA application_id = {APPLICATION_ID};
    PRAGMA user_version = 1;
    CREATE TABLE IF NOT EXISTS spots (
        id INTEGER PRIMARY KEY, time_s REAL NOT NULL, sender TEXT NOT NULL, sender_locator TEXT NOT NULL,
        receiver TEXT NOT NULL, receiver_locator TEXT NOT NULL, freq_mhz REAL NOT NULL, mode TEXT NOT NULL,
        snr_db INTEGER, propagation TEXT NOT NULL, source TEXT NOT NULL, is_own INTEGER NOT NULL,
        looked_up INTEGER NOT NULL, UNIQUE (time_s, sender, receiver, freq_mhz)
    );
    CREATE TABLE IF NOT EXISTS alerts (id INTEGER PRIMARY KEY, home TEXT NOT NULL, json TEXT NOT NULL);
    CREATE TABLE IF NOT EXISTS alert_spots (
        spot_id INTEGER NOT NULL, alert_id INTEGER NOT NULL, PRIMARY KEY (spot_id, alert_id)
    ) WITHOUT ROWID;
    CREATE TABLE IF NOT EXISTS told (home TEXT PRIMARY KEY, json TEXT NOT NULL);
    COMMIT;
"""
# A call's `stays` are its periods at one locator, a JSON list of
# [first_s, last_s, locator, records]. The call heard last has the highest id.
_TO_FORMAT_2 = """
    BEGIN IMMEDIATE;
    CREATE TABLE IF NOT EXISTS calls (id INTEGER PRIMARY KEY, station TEXT NOT NULL UNIQUE, stays TEXT NOT NULL);
    CREATE INDEX IF NOT EXISTS spots_by_alert ON alert_spots (alert_id);
    INSERT OR IGNORE INTO calls (station, stays)
        SELECT sender, json_group_array(json_array(first_s, last_s, sender_locator, records)) FROM (
            SELECT sender, sender_locator, min(time_s) AS first_s, max(time_s) AS last_s, count(*) AS records
            FROM spots WHERE sender_locator != '' AND NOT looked_up GROUP BY sender, sender_locator
        ) GROUP BY sender ORDER BY max(last_s);
    PRAGMA user_version = 2;
    COMMIT;
"""
_MIGRATION_FROM = {1: _TO_FORMAT_2}


def bring_up_to_date(database: sqlite3.Connection) -> None:
    """Each step is one transaction, so a kill or a full disk leaves the journal whole, in its old format."""
    if not database.execute("SELECT count(*) FROM sqlite_master").fetchone()[0]:
        database.executescript(_FORMAT_1)
    while migration := _MIGRATION_FROM.get(check_format(database)):
        database.executescript(migration)
