"""All that is known of where calls were, and the order in which it is believed."""

from collections.abc import Iterable, Mapping
from itertools import islice

from geo_es.model.bands import BANDS
from geo_es.radio.callsigns import amateur_call, is_portable, station_call, station_key
from geo_es.radio.placeholders import usable_locator
from geo_es.radio.stations import Beacon
from geo_es.readers.stations import station_rows
from geo_es.records.beacons.listed import ON_FREQUENCY_MHZ, BeaconList, beacons_by_call
from geo_es.records.calls.periods import Period, Periods, followed_by, likeliest_locator, pooled

# Past this, `hear` forgets the tenth that were heard longest ago.
MOST_CALLS = 100_000
_MOST_PERIODS_HEARD = 8


class CallBook:
    """Places calls by the evidence that it has been given so far. Use one from one thread."""

    def __init__(self, beacons: BeaconList | None = None) -> None:
        self._beacons = beacons_by_call(beacons or BeaconList())
        self._periods: dict[str, Periods] = {}
        self._listed = {row["code"]: row["locator"] for row in station_rows() if row["kind"] == "station"}
        self._changed: set[str] = set()

    def hear(self, call: str, locator: str, time_s: float, freq_mhz: float) -> None:
        """Take one record's word for where a call is. Memory stays bounded, however many are heard."""
        key, locator = station_key(call, freq_mhz), usable_locator(locator)
        if not key or not locator:
            return
        earlier, new = self._periods.pop(key, ()), Period(time_s, time_s, locator)
        latest = followed_by(earlier[-1], new, portable=bool(is_portable(key))) if earlier else (new,)
        self._periods[key] = (earlier[:-1] + latest)[-_MOST_PERIODS_HEARD:]
        self._changed.add(key)
        if len(self._periods) > MOST_CALLS:
            # A new dictionary, since one that is only deleted from keeps its holes, and grows to twice the size.
            self._periods = dict(islice(self._periods.items(), len(self._periods) - MOST_CALLS * 9 // 10, None))
            self._changed = {key for key in self._changed if key in self._periods}

    def learn(self, periods: Mapping[str, Iterable[Period]]) -> None:
        """Take in evidence from logs, or from `take_changes` in an earlier run. To learn it twice changes nothing."""
        for key, new in periods.items():
            self._periods[key] = pooled((*self._periods.get(key, ()), *new))

    def learn_list(self, locators: Mapping[str, str]) -> None:
        """Take in a list such as CALL3.TXT, which overrules the lists before it."""
        entries = ((amateur_call(call), usable_locator(locator)) for call, locator in locators.items())
        self._listed |= {call: locator for call, locator in entries if call and locator and not is_portable(call)}

    def take_changes(self) -> dict[str, Periods]:
        """Return, for saving, all the evidence on each station that has been heard since this was last asked."""
        changed, self._changed = self._changed, set()
        return {key: self._periods[key] for key in changed}

    def place(self, call: str, time_s: float, freq_mhz: float, own_locator: str = "") -> str:
        """Return where a call that gave no locator most likely was, or nothing. `own_locator` is the receiver's.

        A beacon on its own frequency comes first, then the call's own records, then a beacon on any frequency.
        Lists come last, since they go out of date.
        """
        key, own_locator = station_key(call, freq_mhz), usable_locator(own_locator)
        periods, listed = self._periods.get(key, ()), self._listed.get(key, "")
        return (
            self.beacon_on(call, freq_mhz)
            or likeliest_locator(periods, time_s, portable=bool(is_portable(key)), own_locator=own_locator)
            or self._beacon_site(call, freq_mhz)
            or (listed if listed[:6] != own_locator[:6] else "")
        )

    def refine(self, call: str, locator: str, time_s: float, freq_mhz: float) -> str:
        """Return a finer locator that the call has given inside this square, or else the locator as it is."""
        key = station_key(call, freq_mhz)
        periods = self._periods.get(key, ()) if len(locator) == 4 else ()
        if all(len(period.locator) == 4 for period in periods):
            return locator
        return likeliest_locator(periods, time_s, portable=bool(is_portable(key)), within=locator) or locator

    def settled_place(self, name: str) -> str | None:
        """Return what `place` gives at every time and amateur frequency for a receiver elsewhere, or None if it varies.

        Most calls have only ever given one locator, so this spares a long log the weighing.
        """
        call = amateur_call(name)
        if not call or call in self._beacons or is_portable(call):
            return None
        locators = {period.locator for period in self._periods.get(call, ())} or {self._listed.get(call, "")}
        return locators.pop() if len(locators) == 1 else None

    def beacon_on(self, call: str, freq_mhz: float) -> str:
        """Return the site of a listed beacon that is heard on its own frequency, or nothing."""
        beacon = self._nearest_beacon(call, freq_mhz)
        return beacon.locator if beacon and abs(beacon.freq_mhz - freq_mhz) <= ON_FREQUENCY_MHZ else ""

    def _beacon_site(self, call: str, freq_mhz: float) -> str:
        """A call's beacons may stand at different sites, so then the band must say which."""
        beacon = self._nearest_beacon(call, freq_mhz)
        if beacon is None:
            return ""
        is_on_its_band = any(band.holds(freq_mhz) and band.holds(beacon.freq_mhz) for band in BANDS.values())
        has_one_site = len({entry.locator[:4] for entry in self._beacons[station_call(call)]}) == 1
        return beacon.locator if has_one_site or is_on_its_band else ""

    def _nearest_beacon(self, call: str, freq_mhz: float) -> Beacon | None:
        entries = self._beacons.get(station_call(call))
        return min(entries, key=lambda entry: abs(entry.freq_mhz - freq_mhz)) if entries else None
