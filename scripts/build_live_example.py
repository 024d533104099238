"""Writes the made-up opening that the Live page replays: python -m scripts.build_live_example

A cloud over eastern France strengthens from 6 m to 2 m and fades. Two more stay on 6 m, one of them out of reach of
London. A receiver in London hears stations through the first. A made-up pair is heard only where the cloud's foEs
carries its path.
"""

import random
from pathlib import Path
from typing import NamedTuple

import numpy as np

from geo_es.earth.geodesic import forward, inverse
from geo_es.earth.locator import locator_area, locator_at
from geo_es.model import plane
from geo_es.radio.times import iso_utc
from geo_es.readers.values.times import parse_instant_s

OUTPUT = Path(__file__).parents[1] / "geo_es/examples/made_up_opening.csv"
START_S = parse_instant_s("2024-06-15T16:00")
HEIGHT_KM = 100.0
HOME = "IO91wm"
DIALS_MHZ = (144.174, 70.154, 50.313)


class MadeUpCloud(NamedTuple):
    lat_deg: float
    lon_deg: float
    foes_mhz_by_minute: dict[int, float]


CLOUDS = (
    MadeUpCloud(46.3, 7.6, {0: 10.0, 14: 12.0, 15: 28.0, 35: 28.0, 36: 12.0, 50: 10.0}),
    MadeUpCloud(45.2, -4.5, {5: 10.0, 22: 10.5}),
    MadeUpCloud(53.0, 19.0, {10: 10.0, 45: 11.0}),
)


def heard_in_london(cloud: MadeUpCloud) -> list[str]:
    """A station on 6 m every two minutes, as far beyond the cloud as the cloud is from home."""
    chance, home, rows = random.Random(2), locator_area(HOME), []
    for minute in range(2, max(cloud.foes_mhz_by_minute), 2):
        middle = cloud.lat_deg + chance.gauss(0, 0.6), cloud.lon_deg + chance.gauss(0, 0.9)
        distance_km, bearing_deg, _ = inverse(home.lat_deg, home.lon_deg, *middle)
        far_end = forward(home.lat_deg, home.lon_deg, bearing_deg, 2 * distance_km)
        sender = locator_at(float(far_end.lat_deg), float(far_end.lon_deg))
        stations = f"EXAMPLE-{sender[:4]},{sender},EXAMPLE-{HOME[:4]},{HOME}"
        rows.append(f"{iso_utc(START_S + 60 * minute)},{DIALS_MHZ[-1]},FT8,{stations}")
    return rows


def main() -> None:
    chance = random.Random(1)
    rows = heard_in_london(CLOUDS[0])
    for cloud in CLOUDS:
        minutes, levels_mhz = list(cloud.foes_mhz_by_minute), list(cloud.foes_mhz_by_minute.values())
        for second in range(60 * minutes[0], 60 * minutes[-1], 30):
            foes_mhz = float(np.interp(second / 60, minutes, levels_mhz))
            hop_km, heading_deg = chance.uniform(1500, 2100), chance.uniform(0, 360)
            muf_mhz = foes_mhz * plane.m_factor(plane.elevation_deg(hop_km, HEIGHT_KM), HEIGHT_KM)
            dial_mhz = next(mhz for mhz in DIALS_MHZ if mhz <= muf_mhz)
            middle = cloud.lat_deg + chance.gauss(0, 0.4), cloud.lon_deg + chance.gauss(0, 0.6)
            ends = forward(*middle, np.array([heading_deg, heading_deg + 180]), hop_km / 2)
            sender, receiver = (locator_at(lat, lon) for lat, lon in zip(ends.lat_deg, ends.lon_deg, strict=True))
            stations = f"EXAMPLE-{sender[:4]},{sender},EXAMPLE-{receiver[:4]},{receiver}"
            rows.append(f"{iso_utc(START_S + second)},{dial_mhz},FT8,{stations}")
    title = "Made-up example opening: these calls and spots are not real"
    header = "time,freq_mhz,mode,tx_call,tx_locator,rx_call,rx_locator"
    OUTPUT.write_text("\n".join([title, header, *sorted(rows), ""]), encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
