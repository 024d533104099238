"""The towns that ship with geo-es, from GeoNames (CC BY 4.0). scripts/build_towns.py writes the files."""

import csv
import re
import unicodedata
from bisect import bisect
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from geo_es.arrays import Array

FOLDER = Path(__file__).parents[1] / "data"
TOWNS_FILE, REGIONS_FILE, NAMES_FILE = FOLDER / "towns.npy", FOLDER / "regions.csv", FOLDER / "town_names.xz"
# Our own short list, of islands that are not countries.
_ISLANDS_FILE = FOLDER / "islands.csv"

CITY_POPULATION = 100_000
_BLOCK_BYTES = 2048

# Letters that Unicode does not split into a plain letter and an accent.
_PLAIN_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "æ": "ae", "œ": "oe", "\N{LATIN SMALL LETTER DOTLESS I}": "i"}
)
_SHORT_WORDS = {"saint": "st", "sankt": "st", "sainte": "ste", "mount": "mt", "fort": "ft"}


class Region(NamedTuple):
    """A country, or one of its states where people name towns by their state."""

    country_code: str
    country_long_code: str
    country: str
    state_code: str
    state: str

    @property
    def names(self) -> list[str]:
        names = (self.country_code, self.country_long_code, self.country, self.state_code, self.state)
        return [name for name in names if name]


class Town(NamedTuple):
    name: str
    region: Region
    lat_deg: float
    lon_deg: float
    population: int

    @property
    def full_name(self) -> str:
        """Return 'Springfield, Missouri' or 'Munich, Germany', but plain 'Singapore'."""
        region = self.region.state or self.region.country
        return self.name if region == self.name else f"{self.name}, {region}"


class Island(NamedTuple):
    """`main_town` is as a user would type it, and empty if we list none there. A small island lies near it."""

    names: list[str]
    main_town: str
    is_small: bool


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """Return what the spellings of a name share, whatever their case, accents and punctuation."""
    letters = unicodedata.normalize("NFKD", name).casefold().translate(_PLAIN_LETTERS)
    if not letters.isascii():
        letters = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return "".join(_SHORT_WORDS.get(word, word) for word in re.findall(r"[^\W_]+", letters))


@cache
def town_table() -> Array:
    """Return a record for each town, from south to north. The file is mapped, so only the rows used are read."""
    return np.load(TOWNS_FILE, mmap_mode="r").view(np.ndarray)


def towns_between(south_deg: float, north_deg: float) -> Array:
    table = town_table()
    return table[bisect(table["lat_deg"], south_deg) : bisect(table["lat_deg"], north_deg)]


def town_of(record: np.void) -> Town:
    lat_deg, lon_deg = round(float(record["lat_deg"]), 3), round(float(record["lon_deg"]), 3)
    return Town(record["name"].decode(), regions()[record["region"]], lat_deg, lon_deg, int(record["population"]))


def towns_called(name: str) -> list[Town]:
    """Return the towns that go by a name in any language, the largest first."""
    index, lead = _name_index(), f"\n{name_key(name)}\t".encode()
    first_lines, offsets = _index_blocks()
    block = bisect(first_lines, lead)
    start = index.find(lead, offsets[max(block - 1, 0)], offsets[block] + len(lead))
    if start < 0:
        return []
    rows = index[start + len(lead) : index.index(b"\n", start + 1)].split()
    return sorted((town_of(town_table()[int(row)]) for row in rows), key=lambda town: -town.population)


def towns_in(region: Region) -> list[Town]:
    """Return the towns of a state or of a whole country, the largest first."""
    parts = [
        row
        for row, part in enumerate(regions())
        if part.country_code == region.country_code and region.state in ("", part.state)
    ]
    records = town_table()[np.isin(town_table()["region"], parts)]
    return sorted(map(town_of, records), key=lambda town: -town.population)


@cache
def islands() -> list[Island]:
    with _ISLANDS_FILE.open(encoding="utf-8", newline="") as file:
        return [
            Island(row["names"].split("/"), row["main_town"], row["size"] == "small") for row in csv.DictReader(file)
        ]


@cache
def regions() -> list[Region]:
    with REGIONS_FILE.open(encoding="utf-8", newline="") as file:
        _heading, *rows = csv.reader(file)
    return [Region(*row) for row in rows]


@cache
def _name_index() -> bytes:
    """Return sorted lines of a name's key, a tab, and the rows of its towns."""
    import lzma  # only a search by name pays for this

    return lzma.decompress(NAMES_FILE.read_bytes())


@cache
def _index_blocks() -> tuple[list[bytes], list[int]]:
    """Return the first line of each block of the index and where it starts, so that a search scans one block."""
    index = _name_index()
    offsets = [index.rfind(b"\n", 0, at + 1) for at in range(0, len(index) - 1, _BLOCK_BYTES)]
    return [index[at : index.index(b"\n", at + 1)] for at in offsets], [*offsets, len(index)]
