import gzip
import io
import random
import shutil
import sqlite3
from contextlib import closing, suppress
from pathlib import Path

import pytest

from geo_es import check_log
from geo_es.analysis.live.history import past_openings
from geo_es.analysis.live.listener import Listener
from geo_es.analysis.live.what_to_watch import what_to_watch
from geo_es.errors import InputError
from geo_es.model.bands import VHF
from geo_es.services.journal.formats import bring_up_to_date
from geo_es.services.journal.writer import Journal
from geo_es.services.snapshot_file import read_snapshot
from tests.made_up_air import HOME, NOON_S, across, away, call, heard, others_opening, own_opening
from tests.services.air import GivenFeed

# Format 1, as it was first released. Every later release must open this.
FORMAT_1 = """
    PRAGMA application_id = 1732604746;
    PRAGMA user_version = 1;
    CREATE TABLE spots (
        id INTEGER PRIMARY KEY, time_s REAL, sender, sender_locator, receiver, receiver_locator, freq_mhz REAL, mode,
        snr_db, propagation, source, is_own, looked_up, UNIQUE (time_s, sender, receiver, freq_mhz)
    );
    CREATE TABLE alerts (id INTEGER PRIMARY KEY, home, json);
    CREATE TABLE alert_spots (spot_id, alert_id, PRIMARY KEY (spot_id, alert_id)) WITHOUT ROWID;
    CREATE TABLE told (home PRIMARY KEY, json);
    INSERT INTO spots VALUES (1, 1718452800, 'Q2BB', 'JN61', 'Q9OWN', 'IO91wm', 50.313, 'FT8', -7, '', 'wsjtx', 1, 0);
    INSERT INTO spots VALUES (2, 1718452830, 'Q2BB', 'JN61', 'Q9OWN', 'IO91wm', 50.313, 'FT8', -7, '', 'wsjtx', 1, 1);
"""


def made(path, script):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(script)
    return path


def test_format_1_opens_for_reading_and_for_writing(tmp_path):
    path = made(tmp_path / "old", FORMAT_1)
    with closing(Journal(path, HOME, 1)) as journal:
        journal.record([heard(NOON_S + 60, 1)], [], {})
    first, second, _ = check_log(path).contacts()
    assert (first["time_utc"], first["call_b"], first["locator_b"]) == ("2024-06-15T12:00:00Z", "Q2BB", "JN61")
    assert (first["doubts"], second["doubts"]) == ([], ["looked_up"])


@pytest.fixture
def released(tmp_path):
    """A journal that the listener of format 1 wrote from made-up spots: two openings, from 12:00 and from 15:00."""
    return Path(shutil.copy(Path(__file__).with_name("made_up_journal_format_1.sqlite"), tmp_path))


def contents(path):
    with closing(sqlite3.connect(path)) as database:
        tables = ("spots", "alerts", "alert_spots", "told")
        rows = {table: database.execute(f"SELECT * FROM {table}").fetchall() for table in tables}
        return database.execute("PRAGMA user_version").fetchone()[0], rows


def test_a_real_journal_of_format_1_is_migrated_whole(released):
    version, before = contents(released)
    contacts, openings = list(check_log(released).contacts()), past_openings(released, 9)
    assert (version, len(before["spots"]), len(before["alerts"]), contents(released)[0]) == (1, 85, 2, 1)
    assert [(each.first_s - NOON_S, each.last_s - NOON_S) for each in openings] == [(10_800, 10_920), (0, 2370)]
    for _ in range(2):
        Journal(released, HOME, 1).close()
        assert contents(released) == (2, before)
    assert (list(check_log(released).contacts()), past_openings(released, 9)) == (contacts, openings)


def test_after_the_migration_its_alert_is_not_repeated_and_its_calls_are_known(released):
    feed, now_s = GivenFeed(), NOON_S + 3 * 3600 + 1500
    with closing(Journal(released, HOME, 1)) as journal:
        listener = Listener(what_to_watch(HOME), [VHF], [feed], journal, now_s)
        feed.give(spot._replace(sender_locator="") for spot in own_opening(now_s - 240))
        feed.give(across(now_s - 30 * turn, 50 + turn, 50 + turn, cloud=away(HOME, 200, 950)) for turn in range(8))
        events = listener.step(now_s)
        listener.show(now_s)
    assert [round(event["bearing_deg"]) for event in events if event["event"] == "alert"] == [120]
    assert [alert["doubts"] for alert in read_snapshot(released)["alerts"]] == [[], [], []]


def test_a_migration_that_fails_leaves_format_1_as_it_was(released):
    before = contents(released)
    with closing(sqlite3.connect(released)) as database:
        database.execute("PRAGMA max_page_count = 12")  # a full disk: room for the first new table, and no more
        with pytest.raises(sqlite3.OperationalError, match="full"):
            bring_up_to_date(database)
    assert contents(released) == before


def test_calls_keep_to_their_share_and_the_oldest_go(tmp_path):
    with closing(Journal(tmp_path / "j", HOME, 0.2)) as journal:
        journal.record(own_opening(), [], {})
        for start in range(0, 3000, 300):
            journal.record_calls({call(at): [(NOON_S, NOON_S, "JN61", 1)] for at in range(start, start + 300)}, 10**6)
        assert [station for some in journal.calls(150) for station in some] == list(map(call, range(2600, 3000)))
        assert len(journal.latest_spots(0, 99)) == 8


def test_it_is_read_as_any_log_while_it_is_being_written(tmp_path):
    path = tmp_path / "journal.sqlite"
    with closing(Journal(path, HOME, 1)) as journal:
        journal.record(own_opening(), [({"band": "6m"}, own_opening() + others_opening())], {})
        with closing(sqlite3.connect(path)) as writer:
            writer.execute("DELETE FROM spots")  # begun, and not committed
            upload = path.read_bytes()
            for files in (path, tmp_path, io.BytesIO(upload), io.BytesIO(gzip.compress(upload))):
                assert len(check_log(files)) == 16


def test_a_newer_format_or_another_file_is_refused_and_left_alone(tmp_path, command):
    newer = made(tmp_path / "newer", FORMAT_1 + "PRAGMA user_version = 3;")
    assert "format 3, and this geo-es reads up to 2" in command.refusal("check", newer)
    (tmp_path / "text").write_text("my precious notes\n" * 100)
    others = {newer: "format 3", made(tmp_path / "other", "CREATE TABLE t (a)"): "not a geo-es journal"}
    for path, reason in (others | {tmp_path / "text": "not a database"}).items():
        before = path.read_bytes()
        with pytest.raises(InputError, match=reason):
            Journal(path, HOME, 1)
        assert path.read_bytes() == before


def test_a_damaged_journal_is_read_in_part_or_refused(tmp_path):
    whole, chance, outcomes = made(tmp_path / "j", FORMAT_1).read_bytes(), random.Random(3), []
    filled = [at for at in range(72, len(whole)) if whole[at]]
    for _ in range(60):
        damaged = bytearray(whole[: chance.choice([None, None, None, 5000])])
        at = chance.choice(filled)
        damaged[at : at + 1] = chance.randbytes(1)
        with suppress(InputError):
            outcomes.append(len(check_log(io.BytesIO(damaged))))
    assert 0 < len(outcomes) < 60
    assert max(outcomes) == 2


def test_it_keeps_within_its_limit_and_drops_plain_decodes_before_evidence(tmp_path):
    path, model = tmp_path / "j", heard(NOON_S, 1)
    with closing(Journal(path, HOME, 0.2)) as journal:
        journal.record([], [({"band": "6m"}, others_opening())], {})
        for batch in range(1, 20):
            journal.record([model._replace(time_s=NOON_S + 6000 * batch + 15 * at) for at in range(400)], [], {})
            assert path.stat().st_size <= 200_000
        kept = journal.latest_spots(0, 10_000)
        assert journal.latest_alerts(5) == [{"band": "6m"}]
    assert kept[:8] == others_opening()
    assert (kept[-1].time_s, len(kept) < 2000) == (NOON_S + 6000 * 19 + 15 * 399, True)


def test_when_only_evidence_is_left_the_oldest_alerts_go(tmp_path):
    path, model = tmp_path / "j", heard(NOON_S, 1)
    with closing(Journal(path, HOME, 0.2)) as journal:
        for number in range(20):
            evidence = [model._replace(time_s=NOON_S + 6000 * number + at) for at in range(200)]
            journal.record([], [({"number": number}, evidence)], {})
        numbers = [alert["number"] for alert in journal.latest_alerts(20)]
    assert path.stat().st_size <= 200_000
    assert 0 < numbers[0] < 19
    assert numbers == list(range(numbers[0], 20))
