"""How good is the bearing? python -m scripts.score_advice SPOTS.csv

Each busy receiver in a recording is made the home in turn, and every spot that it made or sent is withheld. Its
cloud alerts come from the others' spots alone. An alert is borne out if that receiver then heard a station at one-hop
range, on that band, near the bearing given.
"""

import sys
from collections import Counter

import numpy as np

from geo_es.analysis.live.engine.points import ES
from geo_es.analysis.live.engine.watch import Watch
from geo_es.analysis.live.log_spots import read_spots
from geo_es.analysis.live.replay import replay_spots
from geo_es.analysis.live.what_to_watch import what_to_watch
from geo_es.arrays import Array, Numbers
from geo_es.earth.geodesic import wrap_deg
from geo_es.model.bands import BANDS, VHF
from geo_es.progress import no_progress
from geo_es.readers.decoding.source import as_sources
from geo_es.readers.tables.schema import TableOptions
from geo_es.readers.values.times import parse_instant_s

BUSY_SPOTS = 20
WITHIN_DEG, WITHIN_S = 15.0, 15 * 60.0
NOWHERE = "AB00aa"


def is_borne_out(heard_deg: Array, bearing_deg: Numbers) -> Array:
    return (np.abs(wrap_deg(heard_deg[:, None] - bearing_deg)) <= WITHIN_DEG).any(axis=0)


def main(file: str) -> None:
    spots, _ = read_spots(as_sources(file), what_to_watch(NOWHERE), [VHF], TableOptions(), {}, no_progress)
    busy = [call for call, count in Counter(spot.receiver for spot in spots).items() if count >= BUSY_SPOTS]
    hits, by_chance, alerted, first_hits = [], [], 0, 0
    for call in busy:
        own = [spot for spot in spots if spot.receiver == call]
        watching = what_to_watch(own[0].receiver_locator)
        heard = Watch(watching).locate(own)
        alerts = replay_spots([spot for spot in spots if call not in (spot.sender, spot.receiver)], watching).alerts
        alerts = [alert for alert in alerts if alert["kind"] == "cloud"]
        for alert in alerts:
            after_s, band = heard.time_s - parse_instant_s(alert["time_utc"]), BANDS[alert["band"]]
            is_on_band = (heard.freq_mhz >= band.low_mhz) & (heard.freq_mhz <= band.high_mhz)
            then_deg = heard.bearing_deg[(heard.kind == ES) & is_on_band & (after_s >= 0) & (after_s <= WITHIN_S)]
            hits.append(bool(is_borne_out(then_deg, alert["bearing_deg"])[0]))
            by_chance.append(is_borne_out(then_deg, np.arange(360.0)).mean())
        if alerts:
            alerted += 1
            first_hits += hits[-len(alerts)]
    print(f"{len(busy)} receivers have at least {BUSY_SPOTS} spots; {alerted} got an alert, {len(hits)} alerts in all.")
    if hits:
        print(f"Borne out within {WITHIN_DEG:g}° and {WITHIN_S / 60:g} minutes: {sum(hits)} ({np.mean(hits):.0%}).")
        print(f"Of each receiver's first alert: {first_hits} of {alerted}.")
        print(f"A bearing drawn at random would be borne out {np.mean(by_chance):.0%} of the time.")


if __name__ == "__main__":
    main(sys.argv[1])
