"""Whose skimmer made a spot, and where it is. Skimmers decode Morse by themselves, and speak the cluster protocol."""

import re

from geo_es.earth.locator import LOCATOR_PATTERN
from geo_es.radio.callsigns import station_call
from geo_es.radio.spot import Spot
from geo_es.readers.logs.spots.network import parse_cluster_line
from geo_es.readers.skimmers import skimmer_locator

_LONGEST_GREETING_CHARS = 2000
_strength = re.compile(r"(?<![\w.])([-+]?\d{1,3}) ?dB\b", re.IGNORECASE).search
_speed = re.compile(r"\b\d{1,2} ?WPM\b", re.IGNORECASE).search
# As in "CW Skimmer 2.1 is operated by Name, Q1AA in Town (JO52AG)", perhaps over two lines.
_operator = re.compile(
    rf"Skimmer.* is operated by [^,\n]*, *([\w/#-]+)\s+in [^()\n]*?\(?\b({LOCATOR_PATTERN})\b", re.IGNORECASE
).search


class SkimmerSpots:
    """Reads the lines of one connection, and completes the spots that skimmers made."""

    def __init__(self, own_call: str) -> None:
        self._own_call = station_call(own_call)
        self._greeting = ""
        self._greeted_locators: dict[str, str] = {}

    def parse(self, line: str, now_s: float) -> Spot | None:
        spot = parse_cluster_line(line, now_s)
        if spot is None:
            self._hear_greeting(line)
            return None
        strength = _strength(line)
        if not (spot.receiver.endswith("-#") or (strength and _speed(line))):
            return spot  # a person typed it, and may have heard it anywhere
        owner = station_call(spot.receiver)
        is_own = owner == self._own_call
        # The user's home says more of their own skimmer than a cluster's register does.
        locator = self._greeted_locators.get(owner) or ("" if is_own else _placed(owner, spot.receiver_locator))
        return spot._replace(
            receiver_locator=locator,
            is_own=is_own,
            snr_db=int(strength[1]) if strength else None,
            mode=spot.mode or ("CW" if _speed(line) else ""),
        )

    def _hear_greeting(self, line: str) -> None:
        if len(self._greeting) < _LONGEST_GREETING_CHARS:
            self._greeting += f"{line}\n"
            if found := _operator(self._greeting):
                self._greeted_locators[station_call(found[1])] = found[2]


def _placed(owner: str, by_cluster: str) -> str:
    """The cluster's word is the newer, but gives only four characters, which the list may refine."""
    listed = skimmer_locator(owner)
    return listed if listed.upper().startswith(by_cluster.upper()) else by_cluster
