"""Readings from NICT and BoM, which keep a file for each ionosonde and year. Each is downloaded whole, and cached."""

import gzip
import io
import re
import zlib
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from datetime import date, timedelta

from geo_es.messages import Code, Note
from geo_es.radio.stations import Ionosonde
from geo_es.radio.times import DAY_S
from geo_es.readers.soundings.bom import looks_like_bom
from geo_es.readers.soundings.nict import looks_like_nict
from geo_es.services.cache import DAYS_TO_SETTLE, NO_DATA_KEPT_S
from geo_es.services.web import NotFound, ServiceFault, Waiting, WebService

NICT_URL = "https://wdc.nict.go.jp/Ionosphere/archive/observation-history/"
BOM_URL = "https://downloads.sws.bom.gov.au/wdc/iondata/au/"
MAX_FILE_BYTES = 64 * 2**20
_GROWING_FILE_KEPT_S = 3600
_HEAD_BYTES = 4096
_NICT_MIDNIGHT_UTC = b"090000"
_has_values = re.compile(rb":.*[0-9A-Za-z]").search


class YearlyFiles(ABC):
    credit: Note
    seconds_per_file: float

    def __init__(self, name: str, default_url: str) -> None:
        self.service = WebService(name, default_url)

    @abstractmethod
    def file_names(self, station: Ionosonde, year: int) -> tuple[str, str]:
        """Return the file that is always asked for, and the one that may be too."""

    @abstractmethod
    def readings(
        self, station: Ionosonde, year: int, days: set[date], spare: set[date], waiting: Waiting
    ) -> Iterator[bytes]:
        """Yield a year's lines for some UTC days, and for spare ones, a file at a time."""

    @abstractmethod
    def _is_readable(self, head: str) -> bool: ...

    def years_of(self, days: Iterable[date]) -> list[int]:
        return sorted({day.year for day in days})

    def is_cached(self, station: Ionosonde, year: int, days: set[date]) -> bool:
        return self._cached(self.file_names(station, year)[0], year, days) is not None

    def download(self, name: str, waiting: Waiting, *, only_start: bool = False) -> bytes:
        """Return a file's text, past the cache; nothing if there is no such file."""
        url, max_bytes = f"{self.service.url.rstrip('/')}/{name}", _HEAD_BYTES if only_start else MAX_FILE_BYTES
        try:
            text = self.service.get(url, max_bytes, waiting, only_start=only_start)
        except NotFound:
            return b""
        if text.startswith(b"\x1f\x8b"):
            try:
                text = gzip.GzipFile(fileobj=io.BytesIO(text)).read(max_bytes + 1)
            except (EOFError, OSError, zlib.error):
                raise self.service.cut_short() from None
        elif not only_start and _ends_in_mid_line(text):
            raise self.service.cut_short()
        if len(text) > MAX_FILE_BYTES or not self._is_readable(text[:_HEAD_BYTES].decode("latin-1")):
            raise ServiceFault(f"{self.service.name}'s reply is not a file of readings")
        return text

    def _lines(self, name: str, year: int, days: set[date], waiting: Waiting) -> list[bytes]:
        packed = self._cached(name, year, days)
        if packed is None:
            text = self.download(name, waiting)
            packed = text and zlib.compress(text, 1)
            self.service.cache.put({_cache_name(name): packed})
        return (packed and zlib.decompress(packed)).splitlines()

    def _cached(self, name: str, year: int, days: set[date]) -> bytes | None:
        """A copy is final once its year is long over. Until then it serves only the days that had settled."""
        entry = self.service.cache.get(_cache_name(name))
        if entry is None:
            return None
        written = date(1970, 1, 1) + timedelta(entry.written_s // DAY_S)
        is_final = entry.content and (written - date(year, 12, 31)).days > 365
        has_settled = (written - max(days)).days > DAYS_TO_SETTLE
        is_fresh = entry.age_s <= (NO_DATA_KEPT_S if has_settled else _GROWING_FILE_KEPT_S)
        return entry.content if is_final or is_fresh else None


class NictFiles(YearlyFiles):
    credit = Note(
        "Soundings from NICT, the National Institute of Information and Communications Technology, Japan.",
        code=Code.CREDIT,
    )
    seconds_per_file = 10.0

    def __init__(self) -> None:
        super().__init__("NICT", NICT_URL)

    def file_names(self, station: Ionosonde, year: int) -> tuple[str, str]:
        return f"factor-auto-{station.code}-{year}.sjis.txt", f"factor-manual-{station.code}-{year}H.sjis.txt"

    def years_of(self, days: Iterable[date]) -> list[int]:
        """The files keep Japan's time, so a UTC day runs into their next."""
        return super().years_of(day + timedelta(step) for day in days for step in (0, 1))

    def readings(
        self, station: Ionosonde, year: int, days: set[date], spare: set[date], waiting: Waiting
    ) -> Iterator[bytes]:
        """Take the automatic file, which has four soundings an hour, and the manual one for days that it lacks."""
        lacking = days | spare
        for name in self.file_names(station, year):
            lines = self._lines(name, year, days, waiting)
            rows = {day: found for day, found in _nict_rows(lines, lacking).items() if found}
            if rows:
                header = [line for line in lines[:20] if line.lstrip().startswith(b"#")]
                yield b"\n".join([*header, *(row for day in sorted(rows) for row in rows[day]), b""])
            lacking -= rows.keys()
            if not lacking & days:
                break

    def _is_readable(self, head: str) -> bool:
        return bool(looks_like_nict(head) or re.match(r"#.*foEs", head))


class BomFiles(YearlyFiles):
    credit = Note("Soundings from the Australian Bureau of Meteorology's World Data Centre.", code=Code.CREDIT)
    seconds_per_file = 3.0

    def __init__(self) -> None:
        super().__init__("BoM", BOM_URL)

    def file_names(self, station: Ionosonde, year: int) -> tuple[str, str]:
        number = station.bom_number
        foes, height = (f"{station.bom_folder}/{number}.{ursi}/{number}{ursi}.{year % 100:02}.gz" for ursi in (30, 34))
        return foes, height

    def readings(
        self, station: Ionosonde, year: int, days: set[date], spare: set[date], waiting: Waiting
    ) -> Iterator[bytes]:
        """foEs is in one file, and h'Es in another."""
        dates = {f"{day:%y%m%d}".encode() for day in days | spare}
        for name in self.file_names(station, year):
            kept = [line for line in self._lines(name, year, days, waiting) if line[6:12] in dates]
            if not kept:
                break
            yield b"\n".join([*kept, b""])

    def _is_readable(self, head: str) -> bool:
        return bool(looks_like_bom(head))


def _nict_rows(lines: list[bytes], days: set[date]) -> dict[date, list[bytes]]:
    """Return each UTC day's rows. Blank rows are no soundings: this year's file already has them up to December."""
    rows: dict[date, list[bytes]] = {day: [] for day in days}
    from_nine = {f"{day:%Y%m%d}".encode(): rows[day] for day in days}
    until_nine = {f"{day + timedelta(1):%Y%m%d}".encode(): rows[day] for day in days}
    for line in lines:
        of_day = (from_nine if line[14:20] >= _NICT_MIDNIGHT_UTC else until_nine).get(line[6:14])
        if of_day is not None and _has_values(line):
            of_day.append(line)
    return rows


def _ends_in_mid_line(text: bytes) -> bool:
    *earlier, last = text.rsplit(b"\n", 2)
    return bool(earlier) and 0 < len(last.strip(b"\x1a")) < len(earlier[-1].rstrip())


def _cache_name(file_name: str) -> str:
    return f"v2_{file_name.rpartition('/')[2]}.zlib"
