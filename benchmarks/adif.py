"""Reading ADIF and soundings, and matching the two."""

import csv
from collections.abc import Iterator
from pathlib import Path

import adif_io
from adif_file import adi

from benchmarks.made_up import write_adif, write_soundings
from benchmarks.timing import Outcome, beside, race
from geo_es import check_log, read_soundings
from geo_es.readers.decoding.source import as_sources
from geo_es.readers.logs import read_log
from geo_es.readers.logs.record import ReadOptions

RECORDS = 100_000


def measure(folder: Path) -> Iterator[Outcome]:
    log, year = folder / "log.adi", folder / "year.csv"
    write_adif(log, RECORDS)
    seconds = race(
        3,
        ours=lambda: list(read_log(as_sources(log)[0], ReadOptions())),
        adif_io=lambda: adif_io.read_from_file(str(log)),
        PyADIF_File=lambda: adi.load(str(log)),
    )
    said = {name: f"{s * 1e6 / RECORDS:.1f} µs a record" for name, s in seconds.items()}
    for peer in ("adif_io", "PyADIF_File"):
        theirs = f"{peer.replace('_', '-')}, {said[peer]}"
        yield Outcome(
            "reading 100,000 ADIF records", said["ours"], theirs, seconds[peer] / seconds["ours"], "× faster", None, 3
        )

    write_soundings(year, ["PQ052", "DB049", "RO041", "JR055"], 366 * 288)
    soundings = read_soundings(year)
    seconds = race(3, matched=lambda: check_log(log, soundings=soundings).verdict, plain=lambda: check_log(log).verdict)
    yield Outcome(
        "checking them with chance and doubts, against a year from four ionosondes",
        f"{seconds['matched']:.2f} s",
        f"no soundings, {seconds['plain']:.2f} s",
        seconds["matched"] / seconds["plain"],
        "× its time",
        2,
    )

    write_soundings(year, ["WK546", "TO536", "YG431", "OK426"], 54_500)
    seconds = race(7, ours=lambda: read_soundings(year), loop=lambda: _loop_over_rows(year))
    yield beside("reading a table of 218,000 soundings", "a `csv.reader` loop", seconds, 4)


def _loop_over_rows(path: Path) -> None:
    with path.open(newline="", encoding="ascii") as file:
        for _ in csv.reader(file):
            pass
