"""The codes and names by which people type the stations of our catalogue."""

import re
import unicodedata
from collections import defaultdict
from difflib import get_close_matches
from functools import cache

from geo_es.earth.locator import is_locator
from geo_es.radio.stations import code_for_year
from geo_es.readers.stations import ionosondes, station_rows


def station_key(text: str) -> str:
    plain = unicodedata.normalize("NFKD", text.casefold().replace("ø", "o"))
    return re.sub(r"[^a-z0-9.]", "", plain.removesuffix("/b"))


@cache
def stations_by_key() -> dict[str, list[dict[str, str]]]:
    """Index by code, then by an ionosonde's name, then by a beacon's place; the first to have a key keeps it."""
    indexes: list[dict[str, list[dict[str, str]]]] = [defaultdict(list) for _ in range(3)]
    codes, names, places = indexes
    for row in station_rows():
        for key in {station_key(row["code"]), station_key(row["code"] + row["freq_mhz"])}:
            codes[key].append(row)
        spellings = {row["name"], row["alias"], row["site"], *re.split(r"[(/,]", row["name"])}
        for key in {station_key(spelling) for spelling in spellings if spelling} - {""}:
            (names if row["kind"] == "ionosonde" else places)[key].append(row)
    return {**places, **names, **codes}


def own_text(row: dict[str, str]) -> str:
    """Return the code, with the frequency if the code alone would not lead to this position."""
    positions = {other["locator"] for other in stations_by_key()[station_key(row["code"])]}
    return row["code"] if len(positions) == 1 and not is_locator(row["code"]) else f"{row['code']} {row['freq_mhz']}"


def similar_stations(text: str) -> list[str]:
    stations, key = stations_by_key(), station_key(text)
    names = [name for name in stations if "." not in name]
    containing = [name for name in names if len(key) > 3 and key in name]
    close = [(name, stations[name][0]) for name in containing[:3] + get_close_matches(key, names, 3, 0.72)]
    return [row["code"] if name == station_key(row["code"]) else row["name"] for name, row in close]


@cache
def station_choices() -> dict[str, str]:
    """Return, for each entry of a searchable list, the text that finds that station."""
    sites = {station.site for station in ionosondes()} - {""}
    today = {code_for_year([s for s in ionosondes() if s.site == site], None).code for site in sites}
    return {_describe(row): own_text(row) for row in station_rows() if not row["site"] or row["code"] in today}


def _describe(row: dict[str, str]) -> str:
    status = "" if row["status"] in ("running", "operational", "unknown") else f" ({row['status']})"
    if row["kind"] == "ionosonde":
        alias = f" ({row['alias']})" if row["alias"] else ""
        others = [s.code for s in ionosondes() if s.site and s.site == row["site"] and s.code != row["code"]]
        return f"{row['name']}{alias} ionosonde {', '.join([row['code'], *others])}{status}"
    freq = f"{row['freq_mhz']} MHz beacon" if row["freq_mhz"] else ""
    return " ".join(filter(None, (row["code"], freq, row["name"], row["locator"]))) + status
