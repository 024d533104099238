"""Whole processes: start-up, streaming, and a WSPR archive. Peak memory is read on Linux only."""

import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks.made_up import write_adif, write_wspr_archive
from benchmarks.timing import Outcome, race

ARCHIVE_ROWS = 5_000_000
_GEO_ES = "import sys; from geo_es.cli.main import main; assert main() == 0"
# The process reports its own peak, since what the kernel tells a parent includes the parent's size.
_PEAK = "; print(open('/proc/self/status').read(), file=sys.stderr)"
_PYARROW = "import sys, pyarrow.csv as c; c.read_csv(sys.argv[1], c.ReadOptions(autogenerate_column_names=True))"


def _python(code: str, *arguments: object) -> str:
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True).stderr


def _peak_mb(*arguments: object) -> float:
    return int(re.findall(r"VmHWM:\s*(\d+)", _python(_GEO_ES + _PEAK, *arguments))[0]) / 1024


def _beside(work: str, peer: str, seconds: dict[str, float], at_most: float) -> Outcome:
    ours_s, peer_s = seconds.values()
    return Outcome(work, f"{ours_s:.3g} s", f"{peer}, {peer_s:.3g} s", ours_s / peer_s, "× its time", at_most)


def measure(folder: Path) -> Iterator[Outcome]:
    path = ("path", "VK7RAE", "VK4CZ", "--json")
    seconds = race(15, ours=lambda: _python(_GEO_ES, *path), numpy=lambda: _python("import numpy"))
    yield _beside("`path --json`, whole process", "importing numpy", seconds, 3)

    large, small = (("check", folder / f"{name}.adi", "--csv") for name in ("large", "small"))
    write_adif(folder / "large.adi", 500_000)
    write_adif(folder / "small.adi", 50_000)
    work, peer = "`check --csv`, 500,000 ADIF records", "50,000 records"
    yield _beside(
        work, peer, race(1, large=lambda: _python(_GEO_ES, *large), small=lambda: _python(_GEO_ES, *small)), 11
    )
    large_mb, small_mb = _peak_mb(*large), _peak_mb(*small)
    yield Outcome(work, f"{large_mb:.0f} MB", f"{peer}, {small_mb:.0f} MB", large_mb / small_mb, "× its memory", 1.5)

    archive = folder / "wsprspots.csv.gz"
    write_wspr_archive(archive, ARCHIVE_ROWS)
    work, check = "`check --csv`, 5,000,000 WSPR rows", ("check", archive, "--csv")
    seconds = race(3, ours=lambda: _python(_GEO_ES, *check), pyarrow=lambda: _python(_PYARROW, archive))
    yield _beside(work, "pyarrow reading it", seconds, 2)
    yield Outcome(work, "peak memory", "", _peak_mb(*check), " MB", 500)
