"""Sets what was heard against the beacon list.

We do not know when a receiver was listening, so a beacon counts as not heard only where a record says so.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import reduce
from operator import and_
from statistics import median

from geo_es.analysis.plan.publishing import has_public_data
from geo_es.analysis.plan.receptions import Hearing, Receptions, Sender
from geo_es.analysis.views.archives import ionogram_url
from geo_es.earth.geodesic import inverse
from geo_es.earth.locator import locator_areas
from geo_es.messages import Note
from geo_es.model.bands import BANDS, Band, band_name
from geo_es.model.limits import NEARBY_KM
from geo_es.places import Place
from geo_es.radio.callsigns import amateur_call
from geo_es.radio.stations import HEARD_LATELY_S, Beacon, Ionosonde
from geo_es.radio.times import DAY_S, iso_utc
from geo_es.records.beacons.listed import ON_FREQUENCY_MHZ, BeaconList, beacons_by_call, is_beacon_frequency
from geo_es.records.doubts import doubt_names
from geo_es.wording import counted, some_of

NOT_HEARD_IS_NOT_DEAD = (
    "We do not know when the receiver was listening, so a beacon that was not heard may still be on the air, "
    "and the days heard are no test of the odds."
)
_MOST_NAMED = 8
# Morse contacts on 6 m are made at the top of the beacons' segment.
_OPERATORS_TOO_MHZ = (50.08, 50.1)
# Where a record ends up, in the words of the note that accounts for them.
_COUNTED = "of listed beacons heard here"
_NOT_HEARD = "that say that a listed beacon was not heard here"
_UNLISTED = "of beacons on no list"
_FAR = f"from receivers over {NEARBY_KM:g} km away"
_UNPLACED = "from receivers that we cannot place"
_NO_BEACON = "of other stations"
_OTHER_BAND = "on other bands"

BeaconKey = tuple[str, float]


@dataclass(frozen=True)
class Unlisted:
    """A beacon that was heard, and is on no list. The frequency and locator are None unless a record gave them."""

    callsign: str
    freq_mhz: float | None
    days_heard: int
    last_heard_utc: str
    locator: str | None


@dataclass(frozen=True)
class Reception:
    """The last time in an hour that a beacon was heard, or listened for in vain; the day alone if there is no more.

    The ionosonde is the one whose reading was used, or else one with public data that may have seen the reflection
    point. The doubts are those of every record in the hour. `heard_at` is the receiver's place, and `kind` is one of
    `kinds.KINDS`.
    """

    callsign: str
    freq_mhz: float
    time_utc: str
    ionosonde: str | None = None
    ionosonde_name: str | None = None
    ionogram_url: str | None = None
    doubts: tuple[str, ...] = ()
    heard: bool = True
    heard_at: str = ""
    kind: str = "unjudged"
    conclusion: str | None = None
    foes_mhz: float | None = None
    foes_bound: str | None = None
    required_foes_mhz: float | None = None


class Heard:
    """What the receptions say of each beacon of a band, for one home."""

    def __init__(self, receptions: Receptions, listed: BeaconList, home: Place, band: Band, own_call: str = "") -> None:
        self._receptions, self._home, self._own_call = receptions, home, own_call
        self._here: dict[BeaconKey, list[Hearing]] = defaultdict(list)
        self._not_heard: dict[BeaconKey, list[Hearing]] = defaultdict(list)
        self._unlisted: dict[tuple[str, str], list[Hearing]] = defaultdict(list)
        self._last_anywhere_s: dict[BeaconKey, float] = {}
        self._fates = +Counter({_OTHER_BAND: receptions.out_of_band})
        by_call = beacons_by_call(listed)
        why_not_here = _why_not_here(list({hearing.receiver_place for hearing in receptions.last_s}), home)
        for hearing, records in receptions.records.items():
            beacon = _beacon_meant(hearing.sender, by_call.get(hearing.sender.call, []), band)
            self._fates[self._file(hearing, beacon, band, why_not_here[hearing.receiver_place])] += records

    def brought_up_to_date(self, listed: BeaconList, now_s: float) -> tuple[BeaconList, list[str]]:
        """Return the list with all that anyone heard lately as operational, and a note on those that were off."""
        updated = {}
        for beacon in listed.beacons:
            heard_s = self._last_anywhere_s.get(beacon[:2], -math.inf)
            if -DAY_S <= now_s - heard_s <= HEARD_LATELY_S:
                updated[beacon] = beacon._replace(status="operational", as_of=iso_utc(heard_s)[:10])
        revived = [f"{was.callsign} ({now.as_of})" for was, now in updated.items() if was.status in ("off", "planned")]
        notes = (
            [f"Listed as off or planned, but heard lately, so on the air: {some_of(revived, _MOST_NAMED)}."]
            if revived
            else []
        )
        beacons, own = (tuple(updated.get(each, each) for each in some) for some in (listed.beacons, listed.own))
        return replace(listed, beacons=beacons, own=own), notes

    def days(self, beacon: BeaconKey) -> int:
        return _days(self._here.get(beacon, []))

    def last_utc(self, beacon: BeaconKey) -> str | None:
        return self._last_utc(self._here[beacon]) if beacon in self._here else None

    def receptions(self, beacon: BeaconKey, ionosonde: Ionosonde | None, publishes: bool) -> list[Reception]:
        """Return one for each hour in which it was heard, and one for each in which it was not.

        `ionosonde` may see the reflection point, and `publishes` is for today.
        """
        hours = defaultdict(list)
        for hearing in (*self._here.get(beacon, []), *self._not_heard.get(beacon, [])):
            hours[hearing.hour_s, hearing.has_clock, hearing.heard].append(hearing)
        found = []
        for (hour_s, _, heard), hearings in hours.items():
            doubts = reduce(and_, (hearing.doubts for hearing in hearings))
            time_utc = self._last_utc(hearings)
            seen_by: tuple[str | None, str | None, str | None] = None, None, None
            may_have_run = ionosonde and ionosonde.ran_in(int(time_utc[:4])) is not False
            if ionosonde and may_have_run and (publishes or has_public_data(ionosonde, hour_s)):
                seen_by = ionosonde.code, ionosonde.name, ionogram_url(ionosonde, hour_s)
            place = max(hearings, key=self._receptions.last_s.__getitem__).receiver_place
            place = self._home.text if place == self._home.locator else place
            found.append(Reception(*beacon, time_utc, *seen_by, tuple(doubt_names(doubts)), heard, place))
        return found

    def unlisted(self) -> list[Unlisted]:
        found = [
            Unlisted(
                call,
                round(median(hearing.sender.freq_mhz for hearing in hearings), 4) or None,
                _days(hearings),
                self._last_utc(hearings),
                max(hearing.sender.place for hearing in hearings) or None,
            )
            for (call, _), hearings in self._unlisted.items()
        ]
        return sorted(found, key=lambda beacon: (-beacon.days_heard, beacon.callsign))

    def notes(self, planned: Iterable[BeaconKey]) -> list[str]:
        """Account for every record, and name the beacons that were heard but are not in the plan."""
        fates = "; ".join(f"{records:,} {fate}" for fate, records in self._fates.most_common())
        notes = [f"The files have {counted(self._fates.total(), 'readable record')}{fates and ': '}{fates}."]
        if self._fates[_UNPLACED] and not self._own_call:
            notes.append(Note("If one of the receivers that we cannot place is yours, give your call.", "--call"))
        if outside := sorted(self._here.keys() - set(planned)):
            named = [f"{call} on {counted(self.days((call, freq_mhz)), 'day')}" for call, freq_mhz in outside]
            notes.append(f"Heard too, but too near, too far or too low for this plan: {some_of(named, _MOST_NAMED)}.")
        return [*notes, NOT_HEARD_IS_NOT_DEAD, *self._receptions.skipped.notes]

    def _file(self, hearing: Hearing, beacon: Beacon | None, band: Band, why_not_here: str) -> str:
        """Keep a hearing where it belongs, and say where that is."""
        sender = hearing.sender
        if not band.holds(beacon.freq_mhz if beacon else sender.freq_mhz or band.low_mhz):
            return _OTHER_BAND
        if beacon and hearing.heard:
            last_s = max(self._receptions.last_s[hearing], self._last_anywhere_s.get(beacon[:2], -math.inf))
            self._last_anywhere_s[beacon[:2]] = last_s
        if not (beacon or (_sends_like_a_beacon(sender) and amateur_call(sender.call))):
            return _NO_BEACON
        if why_not_here:
            return why_not_here
        if beacon:
            (self._here if hearing.heard else self._not_heard)[beacon[:2]].append(hearing)
            return _COUNTED if hearing.heard else _NOT_HEARD
        if hearing.heard:
            self._unlisted[sender.call, band_name(sender.freq_mhz)].append(hearing)
        return _UNLISTED

    def _last_utc(self, hearings: list[Hearing]) -> str:
        last = max(hearings, key=self._receptions.last_s.__getitem__)
        return iso_utc(self._receptions.last_s[last], last.has_clock)


def _why_not_here(places: list[str], home: Place) -> dict[str, str]:
    """Say for each receiver's place why what it hears does not count as heard at home; nothing if it does."""
    areas = locator_areas(places)
    distances_km = inverse(home.lat_deg, home.lon_deg, areas.lat_deg, areas.lon_deg).distance_km.tolist()
    reasons = (_UNPLACED if math.isnan(km) else _FAR if km > NEARBY_KM else "" for km in distances_km)
    return dict(zip(places, reasons, strict=True))


def _beacon_meant(sender: Sender, with_its_call: list[Beacon], band: Band) -> Beacon | None:
    """A beacon may share its keeper's call, so off its frequency it must at least send like a beacon."""
    if not sender.freq_mhz:
        return min(with_its_call, key=lambda beacon: not band.holds(beacon.freq_mhz), default=None)
    on_band = [beacon for beacon in with_its_call if band_name(beacon.freq_mhz) == band_name(sender.freq_mhz)]
    beacon = min(on_band, key=lambda each: abs(each.freq_mhz - sender.freq_mhz), default=None)
    is_on_frequency = beacon and abs(beacon.freq_mhz - sender.freq_mhz) <= ON_FREQUENCY_MHZ
    return beacon if is_on_frequency or _gives_only_a_band(sender) or _sends_like_a_beacon(sender) else None


def _sends_like_a_beacon(sender: Sender) -> bool:
    if sender.signs_as_beacon:
        return True
    is_shared_with_operators = _OPERATORS_TOO_MHZ[0] <= sender.freq_mhz < _OPERATORS_TOO_MHZ[1]
    return is_beacon_frequency(sender.freq_mhz) and not (is_shared_with_operators or _gives_only_a_band(sender))


def _gives_only_a_band(sender: Sender) -> bool:
    return any(sender.freq_mhz == band.low_mhz for band in BANDS.values())


def _days(hearings: list[Hearing]) -> int:
    return len({hearing.hour_s // DAY_S for hearing in hearings})
