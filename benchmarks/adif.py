"""Reading ADIF, and matching the contacts to soundings."""

from collections.abc import Iterator
from pathlib import Path

import adif_io
from adif_file import adi

from benchmarks.made_up import write_adif, write_soundings
from benchmarks.timing import Outcome, race
from geo_es import check_log, read_soundings
from geo_es.readers.decoding.source import as_sources
from geo_es.readers.logs import read_log
from geo_es.readers.logs.report import ReadOptions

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
        beside = f"{peer.replace('_', '-')}, {said[peer]}"
        yield Outcome(
            "reading 100,000 ADIF records", said["ours"], beside, seconds[peer] / seconds["ours"], "× faster", None, 3
        )

    write_soundings(year, "PQ052")
    soundings = read_soundings(year)
    seconds = race(3, matched=lambda: check_log(log, soundings=soundings), plain=lambda: check_log(log))
    yield Outcome(
        "checking them against a year of 5-minute soundings",
        f"{seconds['matched']:.2f} s",
        f"no soundings, {seconds['plain']:.2f} s",
        seconds["matched"] / seconds["plain"],
        "× its time",
    )
