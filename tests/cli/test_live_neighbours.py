"""No other program can stop the listener: not by reading its journal, blocking its output, or being dead."""

import json
import signal
import socket
import sqlite3
import subprocess
import sys
import threading
import time
from contextlib import closing, contextmanager
from pathlib import Path, PureWindowsPath

import pytest

from geo_es import check_log
from geo_es.cli.live.printer import Printer
from geo_es.readers.logs.spots.journal import sqlite_uri
from geo_es.services.journal.writer import Journal, copy_journal
from geo_es.services.notifying import Notifier
from geo_es.services.snapshot_file import read_snapshot, write_snapshot
from tests.app.serving import ROOT
from tests.cli.test_live import inbox
from tests.made_up_air import HOME, NOON_S, call, decode, decodes, heard, own_opening, status
from tests.services.air import PATIENCE_S, Radio, eventually, live
from tests.services.test_journal import contents, released

__all__ = ["inbox", "released"]  # fixtures


@contextmanager
def held(path, statement="SELECT * FROM spots"):
    with closing(sqlite3.connect(path, timeout=PATIENCE_S, isolation_level=None)) as other:
        other.execute("BEGIN")
        other.execute(statement)
        yield


def test_alerts_go_on_through_an_open_select_and_the_journal_catches_up(tmp_path):
    radio, journal = Radio(), tmp_path / "j"
    with live(radio.flag, "--journal", journal, "--no-page") as listener:
        with held(journal):
            radio.send(status(), *decodes(own_opening(time.time() - 300)))
            listener.next("source", source="journal", state="waiting")
            listener.next("alert")
            assert contents(journal)[1]["spots"] == []
        listener.next("source", source="journal", state="up")
        eventually(lambda: len(contents(journal)[1]["spots"]) == 8)
    assert len(contents(journal)[1]["alerts"]) == 1


@pytest.mark.skipif(sys.platform == "win32", reason="SIGTERM is a kill there")
def test_it_starts_on_a_held_journal_and_at_its_end_waits_to_keep_the_spots(tmp_path):
    radio, journal = Radio(), tmp_path / "j"
    Journal(journal, "KP20", 1).close()
    with closing(sqlite3.connect(journal, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        with live(radio.flag, "--journal", journal, "--no-page") as listener:
            radio.send(status(), decode(time.time(), "CQ Q2BB JN61"))
            listener.next("spot")
            listener.process.send_signal(signal.SIGTERM)
            assert listener.process.stderr.readline().startswith("Close the program that has")
            other.rollback()
            assert listener.end() == 0
    assert len(check_log(journal)) == 1


def test_what_waits_for_the_journal_is_bounded_and_the_rest_is_counted(tmp_path, monkeypatch):
    monkeypatch.setattr("geo_es.services.journal.writer.MOST_WAITING_WRITES", 3)
    monkeypatch.setattr("geo_es.services.journal.writer.WAIT_FOR_READER_S", 0)
    with closing(Journal(tmp_path / "j", HOME, 1)) as journal:
        with held(journal.path):
            for number in range(5):
                journal.record([heard(NOON_S + number, number)], [], {"latest": number})
        journal.catch_up()
        assert (len(journal.latest_spots(0, 9)), journal.lost_writes, journal.past_alerts()) == (3, 2, {"latest": 4})


def test_output_that_nobody_reads_holds_up_no_alert(tmp_path, inbox):
    radio, journal = Radio(), tmp_path / "j"
    flags = ["--home", HOME, radio.flag, "--journal", journal, "--no-page", "--json", "--notify", inbox.url]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-m", "geo_es", "live", *flags], cwd=ROOT, **pipes) as process:
        try:
            assert json.loads(process.stdout.readline())["event"] == "ready"
            for start in range(0, 600, 100):  # 160 kB of output, which is more than a pipe holds
                radio.send(status(), *(decode(time.time(), f"CQ {call(1000 + start + at)} IO91") for at in range(100)))
                eventually(lambda start=start: len(contents(journal)[1]["spots"]) == start + 100)
            radio.send(*decodes(own_opening(time.time() - 300)))
            assert "6 m" in eventually(lambda: inbox.messages)[0]["message"]
            process.stdout.close()  # as when `head` has seen enough
            assert (process.wait(PATIENCE_S), process.stderr.read()) == (0, b"")
        finally:
            process.kill()


def test_blocked_output_keeps_alerts_before_spots_and_says_what_it_left_out(monkeypatch):
    monkeypatch.setattr("geo_es.cli.live.printer.MOST_WAITING_SPOTS", 2)
    shown, is_free = [], threading.Event()
    printer = Printer(lambda event: is_free.wait() and shown.append(event))
    printer.add([*[{"event": "spot"}] * 5, {"event": "alert"}])
    is_free.set()
    printer.finish()
    assert [event["event"] for event in shown] == ["spot", "spot", "alert", "source"]
    assert "3 events were not printed" in shown[-1]["detail"]


def test_a_dead_notification_service_holds_up_no_other(inbox):
    with socket.create_server(("127.0.0.1", 0)) as mute:
        notifier = Notifier([f"json://127.0.0.1:{mute.getsockname()[1]}/?rto=60", inbox.url])
        for body in "abc":
            notifier.send("title", body)
        eventually(lambda: len(inbox.messages) == 3)
        assert ([message["message"] for message in inbox.messages], notifier.take_faults()) == (["a", "b", "c"], [])


def test_a_read_that_meets_the_page_s_file_being_replaced_tries_again(tmp_path, monkeypatch):
    write_snapshot(tmp_path / "j", {"time_s": 1})
    read, refusals = Path.read_bytes, [PermissionError()] * 3

    def as_on_windows(path):
        if refusals:
            raise refusals.pop()
        return read(path)

    monkeypatch.setattr(Path, "read_bytes", as_on_windows)
    assert read_snapshot(tmp_path / "j") == {"time_s": 1}


def test_every_copy_made_during_writes_is_whole(tmp_path):
    path, is_done = tmp_path / "j", threading.Event()

    def keep_writing():
        with closing(Journal(path, HOME, 200)) as journal:
            time_s = NOON_S
            while not is_done.wait(0.003):
                time_s += 50
                journal.record([heard(time_s, 1)._replace(time_s=time_s + at) for at in range(50)], [], {})

    Journal(path, HOME, 200).close()
    writer, counts = threading.Thread(target=keep_writing, daemon=True), set()
    writer.start()

    def copy_and_check():
        copy_journal(path, tmp_path / "copy")
        with closing(sqlite3.connect(tmp_path / "copy")) as copy:
            assert copy.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
            counts.add(copy.execute("SELECT count(*) FROM spots").fetchone()[0])
        return len(counts) >= 33

    try:
        eventually(copy_and_check)
    finally:
        is_done.set()
        writer.join()
    assert {count % 50 for count in counts} == {0}


def test_the_copy_keeps_its_format_and_never_replaces_the_journal(released, tmp_path, command):
    before, copy = contents(released), tmp_path / "copy.sqlite"
    assert command("live", "--journal", released, "--copy-journal", copy) == 0
    assert (contents(copy), len(check_log(copy))) == (before, len(check_log(released)))
    assert "name of a new file" in command.refusal("live", "--journal", released, "--copy-journal", released)
    assert "no journal at" in command.refusal("live", "--copy-journal", copy)
    assert "cannot copy" in command.refusal("live", "--journal", released, "--copy-journal", tmp_path / "no" / "copy")
    assert contents(released) == contents(copy) == before


def test_a_journal_on_a_network_share_has_a_uri_that_sqlite_takes(released):
    assert sqlite_uri(PureWindowsPath(r"\\nas\shack #1\j")) == "file:////nas/shack%20%231/j"
    assert sqlite_uri(PureWindowsPath(r"C:\Łódź?\j")) == "file:///C:/%C5%81%C3%B3d%C5%BA%3F/j"
    if sys.platform == "linux":  # where //a/b is /a/b
        share = PureWindowsPath(f"/{released}")
        with pytest.raises(sqlite3.OperationalError, match="authority"):
            sqlite3.connect(f"file:{share.as_posix()}", uri=True)
        with closing(sqlite3.connect(f"{sqlite_uri(share)}?mode=rw", uri=True)) as journal:
            assert journal.execute("SELECT count(*) FROM spots").fetchone() == (85,)
