"""geo-es live"""

import os
import signal
import time
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, nullcontext
from dataclasses import asdict
from functools import partial
from pathlib import Path

from geo_es.analysis.live.finding_home import find_own_home
from geo_es.analysis.live.listener import Listener
from geo_es.analysis.live.readings import Readings
from geo_es.analysis.live.what_to_watch import heard_bands, what_to_watch
from geo_es.analysis.soundings.series import GIRO_CREDIT
from geo_es.cli.inputs import beacons_option, named_sources
from geo_es.cli.live.report import Reporter
from geo_es.cli.live.sources import Sources, names_a_source
from geo_es.cli.output import say, warn
from geo_es.errors import InputError
from geo_es.places import find_home
from geo_es.radio.times import iso_utc
from geo_es.records.calls.index import read_listed_calls
from geo_es.services.feeds.feed import Feed
from geo_es.services.journal.writer import Journal, copy_journal, default_journal_path
from geo_es.services.notifying import URLS_VARIABLE, Notifier
from geo_es.services.page_process import page_process
from geo_es.services.radio_programs.lock import radio_lock
from geo_es.services.snapshot_file import remove_snapshot

# Spots are worked in batches, which costs far less than one at a time.
_STEP_EVERY_S = 0.1
_LONGEST_PAGE_WAIT_S = 0.5
_CONNECT_WITHIN_S = 2.0


def run(options: Namespace) -> None:
    path = Path(options.journal).expanduser() if options.journal else default_journal_path()
    if options.copy_journal is None:
        # Listeners whose sources are named may share a journal, as for two radios.
        with nullcontext() if names_a_source(options) else radio_lock(path):
            _watch(options, path)
    else:
        copy_journal(path, Path(options.copy_journal).expanduser())
        say(f"Copied {path} to {options.copy_journal}.")


def _watch(options: Namespace, path: Path) -> None:
    given = None if options.home is None else find_home(options.home)
    bands, beacons = heard_bands(options.band), beacons_option(options)
    listed = read_listed_calls(named_sources(options.calls) if options.calls else None)
    urls = options.notify + os.environ.get(URLS_VARIABLE, "").split()
    reporter = Reporter(options.json, Notifier(urls) if urls else None)
    sources = Sources(options)
    feeds = sources.feeds
    with ExitStack() as stack:
        is_stopping = stack.enter_context(_stop_signals())
        stack.callback(reporter.finish)
        for feed in feeds:
            feed.start()
            stack.callback(feed.stop)
        ask = partial(warn, sources.how_to_give_a_home())
        found = (given, "") if given else find_own_home(feeds, sources.set_locator, path, is_stopping, ask)
        if found is None:
            return
        home, home_note = found
        watching = what_to_watch(home, options.band, beacons)
        journal = stack.enter_context(closing(Journal(path, home.locator, options.journal_limit)))
        listener = Listener(watching, bands, feeds, journal, time.time(), Readings() if options.fetch else None)
        url = None if options.no_page else stack.enter_context(page_process(path, options.port, not options.no_browser))
        stack.callback(remove_snapshot, path)
        _wait_until_connected(feeds, is_stopping)
        call_files = sources.call_files()
        listener.calls.learn_from(call_files, listed)
        credit = GIRO_CREDIT if options.fetch else ""
        notes = [*watching.home.notes, *watching.beacons.notes, credit, *sources.notes, home_note]
        ready = {
            "event": "ready",
            "time_utc": iso_utc(time.time()),
            "home": asdict(watching.home),
            "bands": watching.bands,
            "sources": [feed.name for feed in feeds],
            "watch_list": [beacon.callsign for beacon in watching.watch_list],
            "journal": str(path),
            "journal_limit_mb": options.journal_limit,
            "page_url": url,
            "notes": list(filter(None, notes)),
            "call_files": list(map(str, call_files)),
        }
        reporter.report([ready])
        _listen(listener, reporter, is_stopping)
        if journal.is_held:
            warn(f"Close the program that has {path} open, so that the last spots can be kept. Ctrl-C gives them up.")
        while journal.is_held:
            journal.catch_up(_STEP_EVERY_S)


def _wait_until_connected(feeds: list[Feed], is_stopping: Callable[[], bool]) -> None:
    """Hold `ready` back for a moment, so that a spot sent just after it is not missed."""
    deadline_s = time.monotonic() + _CONNECT_WITHIN_S
    while any(feed.is_connecting for feed in feeds) and time.monotonic() < deadline_s and not is_stopping():
        time.sleep(0.02)


def _listen(listener: Listener, reporter: Reporter, is_stopping: Callable[[], bool]) -> None:
    page_waits_until_s = 0.0
    try:
        while not is_stopping():
            next_step_s = time.monotonic() + _STEP_EVERY_S
            reporter.report(listener.step(time.time()))
            # After a long step, spots are waiting, and they come before the page.
            if time.monotonic() < next_step_s or time.monotonic() > page_waits_until_s:
                listener.show(time.time())
                page_waits_until_s = time.monotonic() + _LONGEST_PAGE_WAIT_S
            time.sleep(max(0.0, next_step_s - time.monotonic()))
        reporter.report(listener.step(time.time()))
        listener.calls.save_all()
    except InputError as fault:
        # To go on without the journal would be to report what is not kept.
        reporter.notify("geo-es has stopped", str(fault))
        raise


@contextmanager
def _stop_signals() -> Iterator[Callable[[], bool]]:
    """The first Ctrl-C or SIGTERM lets the step in hand finish. A second interrupts it."""
    received: list[int] = []

    def note(number: int, _frame: object) -> None:
        if received:
            raise KeyboardInterrupt
        received.append(number)

    before = {number: signal.signal(number, note) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield lambda: bool(received)
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
