import gzip
import io
import random
import sqlite3
from contextlib import closing, suppress

import pytest

from geo_es import check_log
from geo_es.errors import InputError
from geo_es.services.journal import Journal
from tests.made_up_air import HOME, NOON_S, heard, others_opening, own_opening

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
    newer = made(tmp_path / "newer", FORMAT_1 + "PRAGMA user_version = 2;")
    assert "format 2, and this geo-es reads up to 1" in command.refusal("check", newer)
    (tmp_path / "text").write_text("my precious notes\n" * 100)
    others = {newer: "format 2", made(tmp_path / "other", "CREATE TABLE t (a)"): "not a geo-es journal"}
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
        for at in chance.sample(filled, 2):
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
