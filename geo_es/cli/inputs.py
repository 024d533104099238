"""The files that a command line names, and progress while they are read."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from geo_es.analysis.soundings.loading import read_soundings
from geo_es.analysis.soundings.series import Soundings
from geo_es.cli.output import warn
from geo_es.cli.own_beacons import own_beacons
from geo_es.cli.wildcards import files_matching
from geo_es.errors import InputError
from geo_es.progress import Progress, no_progress
from geo_es.readers.decoding.source import Source, as_sources
from geo_es.records.beacons.listed import BeaconList


def named_sources(names: list[str] | None) -> list[Source]:
    sources = []
    for name in names or ():
        if name == "-":
            sources.append(Source.from_stream("stdin", sys.stdin.buffer))
        elif found := files_matching(name):
            sources += as_sources(found)
        else:
            raise InputError(f"no file matches {name}")
    return sources


def load_soundings(names: list[str], options: Namespace, columns: dict[str, str] | None = None) -> Soundings:
    with terminal_progress() as progress:
        return read_soundings(
            named_sources(names),
            ionosonde=options.ionosonde,
            date_order=options.date_order,
            zone=options.zone,
            columns=columns,
            progress=progress,
        )


def soundings_option(options: Namespace) -> Soundings | None:
    if not options.soundings:
        return None
    soundings = load_soundings(options.soundings, options)
    warn(*(f"soundings: {kind}" for kind in soundings.skipped.kinds()))
    return soundings


def beacons_option(options: Namespace) -> BeaconList:
    beacons, kept_note = own_beacons(named_sources(options.beacons), options)
    warn(kept_note, *(f"beacons: {kind}" for kind in beacons.skipped.kinds()))
    return beacons


@contextmanager
def terminal_progress() -> Iterator[Progress]:
    """Show a counter on a terminal once work has lasted half a second."""
    if not sys.stderr.isatty():
        yield no_progress
        return
    from tqdm import tqdm

    bar: Any = tqdm(delay=0.5, leave=False, miniters=0, bar_format="{desc} [{elapsed}]")

    def show(done: int, total: int | None, what: str) -> None:
        bar.set_description_str(f"{done:,} of {total:,} {what}" if total else f"{done:,} {what}", refresh=False)
        bar.update(done - bar.n)

    with bar:
        yield show
