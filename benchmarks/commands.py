"""Whole processes: start-up, and large ADIF, ALL.TXT and WSPR files. Peak memory is read on Linux only."""

import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.made_up import write_adif, write_all_txt, write_contest_logs, write_wspr_archive
from benchmarks.timing import CannotMeasure, Outcome, beside, race

ARCHIVE_ROWS = 5_000_000
_GEO_ES = "import sys; from geo_es.cli.main import main; assert main() == 0"
# The process reports its own peak, since what the kernel tells a parent includes the parent's size.
_PEAK = "; print(open('/proc/self/status').read(), file=sys.stderr)"
_PYARROW = "import sys, pyarrow.csv as c; c.read_csv(sys.argv[1], c.ReadOptions(autogenerate_column_names=True))"
_ADIF_IO = "import sys, adif_io; adif_io.read_from_file(sys.argv[1])"
_SPLIT_LINES = "import sys\nfor line in open(sys.argv[1]): line.split()"


def _python(code: str, *arguments: object) -> str:
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True).stderr


def _peak_mb(*arguments: object) -> float:
    return int(re.findall(r"VmHWM:\s*(\d+)", _python(_GEO_ES + _PEAK, *arguments))[0]) / 1024


def measure(folder: Path) -> Iterator[Outcome]:
    if sys.platform != "linux":
        raise CannotMeasure("it needs Linux, to read peak memory")
    for part in (_start_up, _adif, _all_txt, _small_files, _wspr):
        yield from part(folder)


def _start_up(_: Path) -> Iterator[Outcome]:
    path = ("path", "VK7RAE", "VK4CZ", "--json")
    seconds = race(15, ours=lambda: _python(_GEO_ES, *path), numpy=lambda: _python("import numpy"))
    yield beside("`path --json`, whole process", "importing numpy", seconds, 3)


def _adif(folder: Path) -> Iterator[Outcome]:
    large, small = (("check", folder / f"{name}.adi", "--csv") for name in ("large", "small"))
    write_adif(folder / "large.adi", 500_000)
    write_adif(folder / "small.adi", 50_000)
    work, peer = "`check --csv`, 500,000 ADIF records", "50,000 records"
    seconds = race(
        1,
        large=lambda: _python(_GEO_ES, *large),
        small=lambda: _python(_GEO_ES, *small),
        adif_io=lambda: _python(_ADIF_IO, large[1]),
    )
    yield beside(work, "adif-io only reading them", {name: seconds[name] for name in ("large", "adif_io")}, 0.7)
    yield beside(work, peer, {name: seconds[name] for name in ("large", "small")}, 11)
    large_mb, small_mb = _peak_mb(*large), _peak_mb(*small)
    yield Outcome(work, f"{large_mb:.0f} MB", f"{peer}, {small_mb:.0f} MB", large_mb / small_mb, "× its memory", 1.5)


def _all_txt(folder: Path) -> Iterator[Outcome]:
    large, small = (("check", folder / name, "--csv") for name in ("ALL.TXT", "small_ALL.TXT"))
    write_all_txt(large[1], 2_000_000)
    write_all_txt(small[1], 200_000)
    work = "`check --csv`, 2,000,000 lines of ALL.TXT"
    seconds = race(3, ours=lambda: _python(_GEO_ES, *large), loop=lambda: _python(_SPLIT_LINES, large[1]))
    yield beside(work, "a loop that splits the lines", seconds, 4)
    large_mb, small_mb = _peak_mb(*large), _peak_mb(*small)
    yield Outcome(work, "peak memory", "", large_mb, " MB", 300)
    yield Outcome(
        work, f"{large_mb:.0f} MB", f"200,000 lines, {small_mb:.0f} MB", large_mb / small_mb, "× its memory", 1.5
    )


def _small_files(folder: Path) -> Iterator[Outcome]:
    many, one = (("check", folder / name, "--csv") for name in ("contest", "contest.edi"))
    write_contest_logs(many[1], one[1], 2000, 60)
    seconds = race(3, many=lambda: _python(_GEO_ES, *many), one=lambda: _python(_GEO_ES, *one))
    yield beside("`check --csv`, 2,000 contest logs of 60 records", "one file of those records", seconds, 3)


def _wspr(folder: Path) -> Iterator[Outcome]:
    archive = folder / "wsprspots.csv.gz"
    write_wspr_archive(archive, ARCHIVE_ROWS)
    work, check = "`check --csv`, 5,000,000 WSPR rows", ("check", archive, "--csv")
    seconds = race(3, ours=lambda: _python(_GEO_ES, *check), pyarrow=lambda: _python(_PYARROW, archive))
    yield beside(work, "pyarrow reading it", seconds, 2)
    yield Outcome(work, "peak memory", "", _peak_mb(*check), " MB", 500)
