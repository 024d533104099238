"""geo-es check"""

import shutil
from argparse import Namespace
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from tempfile import TemporaryFile
from typing import IO

from geo_es.analysis.log.check import check_log, stream_log
from geo_es.analysis.log.contacts import contact_columns
from geo_es.analysis.log.result import LogResult, fetches_of, log_notes
from geo_es.analysis.log.streamed import StreamedCounts
from geo_es.analysis.log.wording import breakdown, log_verdict
from geo_es.cli.inputs import beacons_option, named_sources, soundings_option, terminal_progress
from geo_es.cli.log_report import file_lines, print_for_people, skip_lines
from geo_es.cli.memory import prepare_for_large_files
from geo_es.cli.output import print_csv, print_json, warn, write_map, writing
from geo_es.drawing.exports.columns_csv import columns_csv
from geo_es.drawing.exports.excel import BYTE_ORDER_MARK
from geo_es.drawing.exports.spreadsheet import csv_lines
from geo_es.records.skips import SkipList, Skipped
from geo_es.services.atomic import replacing


def run(options: Namespace) -> None:
    prepare_for_large_files()
    sources = named_sources(options.files)
    settings = {
        "home": options.home,
        "band": options.band,
        "height_km": options.height,
        "all_modes": options.all_modes,
        "columns": dict(options.column),
        "date_order": options.date_order,
        "max_gap_min": options.max_gap,
        "zone": options.zone,
        "look_up": not options.no_lookup,
        "beacons": beacons_option(options),
        "calls": named_sources(options.calls),
        "soundings": soundings_option(options),
    }
    with terminal_progress() as progress, _skipped_file(options.skipped) as skipped_file:
        settings["progress"] = progress
        if options.fetch:
            from geo_es.analysis.log.fetching import fetch_for_logs
            from geo_es.cli.fetching import run_fetch

            fetch = fetch_for_logs(stream_log(sources, **settings), options.max_gap, nearby=True)
            settings["soundings"] = run_fetch(fetch)
        if options.csv and not options.map:
            batches: Iterable[LogResult] = stream_log(sources, **settings)
        else:
            log = check_log(sources, **settings)
            write_map(options.map, log)
            batches = [log]
        if options.csv:
            summary = _stream_csv(batches, skipped_file)
        else:
            _write_skipped(log, skipped_file)
    if options.json:
        print_json(log.overview() | {"contacts": log.contacts(), "skipped": (skip._asdict() for skip in log.skipped)})
    elif options.csv:
        warn(*summary)
    else:
        print_for_people(log, everything=options.all)


@contextmanager
def _skipped_file(path: str | None) -> Iterator[IO[bytes] | None]:
    if not path:
        yield None
        return
    # Whether Excel needs a mark at the start is known only at the end, so the rows wait in a file of their own.
    with writing(path) as target, replacing(target) as file, TemporaryFile() as rows:
        rows.write(csv_lines([Skipped._fields]).encode())
        yield rows
        rows.seek(0)
        if not all(chunk.isascii() for chunk in iter(partial(rows.read, 2**20), b"")):
            file.write(BYTE_ORDER_MARK.encode())
        rows.seek(0)
        shutil.copyfileobj(rows, file)


def _write_skipped(log: LogResult, file: IO[bytes] | None) -> None:
    if file:
        file.write(csv_lines(log.skipped).encode(errors="replace"))


def _stream_csv(batches: Iterable[LogResult], skipped_file: IO[bytes] | None) -> list[object]:
    """Print the contacts as they come, and return the lines that sum them up."""
    skipped, started = SkipList(), False
    with closing(StreamedCounts()) as counts:
        for batch in batches:
            skipped.extend(batch.skipped, counts_only=True)
            _write_skipped(batch, skipped_file)
            if len(batch):
                counts.add(batch.table)
                print_csv(columns_csv(contact_columns(batch.table, batch.network), header=not started))
                started = True
        totals = counts.totals(batch.network)
    if not started:
        print_csv(columns_csv(contact_columns(batch.table, batch.network)))
    fetches = fetches_of(batch.soundings)
    return [
        log_verdict(totals, skipped, was_tried=batch.soundings is not None, fetches=fetches),
        breakdown(totals),
        *skip_lines(skipped),
        *log_notes(skipped, totals, batch.soundings, fetches),
        *file_lines(batch.files),
    ]
