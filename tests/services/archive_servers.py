"""Servers that answer as NICT and BoM are reported to, with made-up soundings: 9.4 MHz at 92 km on the hour."""

import gzip
import re
from datetime import datetime, timedelta
from functools import cache

from tests.services.stand_in import Handler, stand_in

NICT_HEADER = "#                       fmin  ,   foE   ,   h'E   ,   foEs  ,   h'Es  ,   fbEs  \n"
_NICT_FILE = r"/Ionosphere/archive/observation-history/factor-auto-(\w{5})-(\d{4})\.sjis\.txt"
_BOM_FILE = r"/wdc/iondata/au/[a-z]+/(\d{4})\.(30|34)/\1\2\.(\d\d)\.gz"


def nict_row(code, jst, foes="", height="", fmin="150"):
    return f"{code},{jst}:" + ",".join(f"{value:>5}----" for value in (fmin, "", "", foes, height, "")) + "\n"


def _times(year, step):
    start = datetime.fromisoformat(f"{year}-01-01")
    return [start + step * at for at in range((start.replace(year=year + 1) - start) // step)]


@cache
def _nict_year(code, year):
    """On the half hour it sees no Es."""
    times = _times(year, timedelta(minutes=30))
    return NICT_HEADER + "".join(nict_row(code, f"{t:%Y%m%d%H%M%S}", *(() if t.minute else (940, 920))) for t in times)


class _Nict(Handler):
    def content(self, path, _query):
        name = re.fullmatch(_NICT_FILE, path)
        return name and _nict_year(name[1], int(name[2]))


class _Bom(Handler):
    def content(self, path, _query):
        if not (name := re.fullmatch(_BOM_FILE, path)):
            return None
        station, characteristic, year = name.groups()
        hours = (" 094 " if characteristic == "30" else " 092 ") * 24
        days = _times(2000 + int(year), timedelta(1))
        return gzip.compress("".join(f"{station}{characteristic}{day:%y%m%d}{hours}\n" for day in days).encode())


def nict_server():
    """It has every automatic file, and no manual one."""
    return stand_in(_Nict)


def bom_server():
    return stand_in(_Bom)
