"""Which ionosondes a plan may count on. To be running is not enough: its data must be public."""

import math
from dataclasses import replace

import numpy as np

from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.checks import ViewChecks
from geo_es.analysis.views.network import RUNNING, Network, running_label
from geo_es.arrays import Array
from geo_es.radio.stations import Ionosonde
from geo_es.radio.times import iso_utc


def has_public_data(station: Ionosonde, time_s: float = math.nan) -> bool:
    """Say, by the station list, whether some archive should have its data for a time, or for today."""
    return bool(station.network) and station.is_counted_on(time_s)


def find_publishing(network: Network, soundings: Soundings | None) -> Array:
    """Say of each ionosonde whether it publishes today. A recent reading overrules the list, for its whole site."""
    publishes = np.array([bool(station.ran_in(None)) and has_public_data(station) for station in network.stations])
    if soundings:
        for at in soundings.stations.tolist():
            last_day = iso_utc(soundings.table.time_s[soundings.rows_of(at)][-1], has_clock=False)
            if network.stations[at]._replace(last_data=last_day).is_counted_on():
                publishes[network.sites == network.sites[at]] = True
    return publishes


def publishers_first(checks: ViewChecks, publishes: Array) -> ViewChecks:
    """Count only those that publish as running, so that they are preferred to the rest."""
    return replace(checks, running=np.where(publishes[checks.station], RUNNING, checks.running.clip(max=RUNNING - 1)))


def publishing_label(station: Ionosonde, publishes: bool) -> str:
    """Return a few words on why an ionosonde is not counted on; nothing if it is."""
    if publishes:
        return ""
    since = "" if station.is_counted_on() else f" after {station.last_data[:4]}"
    return running_label(station, station.ran_in(None)) or f"no public data known{since}"
