"""What the readings say of each contact, as the page's and the terminal's tables put it."""

import math

import numpy as np

from geo_es.analysis.log.contacts import Contacts
from geo_es.analysis.log.hints import NEARBY
from geo_es.analysis.soundings.conclusions import CONCLUSIONS
from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.network import Network
from geo_es.arrays import Array
from geo_es.distinct import by_distinct
from geo_es.model.mode import ABSENT, BOUND_NAMES
from geo_es.wording import BOUND_WORDS

NO_READING = "No reading"


def conclusion_or_hint(contacts: Contacts, network: Network) -> Array:
    words = np.array([conclusion or "" for conclusion in CONCLUSIONS], dtype=object)[contacts.conclusion]
    is_hinted = contacts.hint.station >= 0
    hints = contacts.hint[is_hinted]
    figures = (column.tolist() for column in (hints.station, hints.offset_km, hints.foes_mhz, hints.bound))
    words[is_hinted] = [
        f"{NEARBY.capitalize()}: {network.stations[station].name}, {offset_km:.0f} km, {_foes_words(foes_mhz, bound)}"
        for station, offset_km, foes_mhz, bound in zip(*figures, strict=True)
    ]
    return words


def readings_either_side(contacts: Contacts, soundings: Soundings) -> tuple[Array, Array]:
    """Return the words for the reading before each contact, and for the one after it."""

    def words(row: int) -> str:
        return "" if row < 0 else _foes_words(soundings.table.foes_mhz[row], soundings.table.bound[row])

    return by_distinct(words, contacts.either_side[:, 0]), by_distinct(words, contacts.either_side[:, 1])


def _foes_words(foes_mhz: float, bound: int) -> str:
    if math.isnan(foes_mhz):
        return "no Es" if bound == ABSENT else "Es, but no foEs"
    return f"foEs {BOUND_WORDS[BOUND_NAMES[bound]]}{foes_mhz:.1f} MHz"
