"""Sorts a log's records into contacts and skips, a block at a time."""

from dataclasses import dataclass, replace

import numpy as np

from geo_es.arrays import Array, Columns, replaced
from geo_es.distinct import are_same, by_distinct, distinct_objects, distinct_rows, distinct_values
from geo_es.earth.area import Areas
from geo_es.earth.geodesic import ANTIPODAL_KM
from geo_es.earth.locator import locator_fault
from geo_es.earth.paths import Paths
from geo_es.errors import quote
from geo_es.model.bands import ALL, VHF, Band
from geo_es.places import Place, place_areas
from geo_es.radio import modes as propagation
from geo_es.radio.callsigns import is_wspr_telemetry
from geo_es.radio.placeholders import are_lacking, is_placeholder, may_be_placeholder
from geo_es.readers.batch import BadRecord, Faults
from geo_es.readers.logs.decodes.lines import OWN_TRANSMISSION
from geo_es.readers.logs.record import DECODED, SPOTTED, RecordBlock, out_of_band_reason
from geo_es.readers.skimmers import SKIMMERS_CREDIT, skimmer_locator
from geo_es.records.doubts import Doubt, doubt_where
from geo_es.records.lookup import Whereabouts
from geo_es.records.skips import SkipList

NO_HOME = "the owner's locator is missing; give a home locator (--home)"
NO_SPOTTER = "the spotter's locator is not known; give a list of calls and locators (--calls)"
_LONGEST_CALL = 100
_DOUBT_OF_MODE = {
    "": 0,
    propagation.TROPO: Doubt.TROPO,
    propagation.METEOR_SCATTER: Doubt.METEOR,
    propagation.TEP: Doubt.TEP,
}


@dataclass(frozen=True)
class ResolvedRecords(Columns):
    """Records that have passed screening. `time_s` is as in Moment, and `freq_mhz` NaN if unknown."""

    file: Array
    record: Array
    time_s: Array
    has_clock: Array
    call_a: Array
    call_b: Array
    place_a: Array
    place_b: Array
    freq_mhz: Array
    paths: Paths
    doubts: Array

    @property
    def instant_s(self) -> Array:
        return np.where(self.has_clock, self.time_s, np.nan)


@dataclass(frozen=True)
class Screen:
    band: Band
    home: Place | None
    all_modes: bool
    look_up: bool
    whereabouts: Whereabouts

    def sort(self, file: str, block: RecordBlock, skipped: SkipList) -> ResolvedRecords:
        """Return the block's contacts, and add the rest of its records to `skipped`."""
        block = _kept(file, block, self._unwanted(block), skipped)
        block, looked_up = self._with_places(file, block, skipped)
        faults = self._unplaced(file, block)
        paths = self._paths(block, faults)
        block, paths, looked_up = (
            _kept(file, block, faults, skipped),
            paths[faults.is_valid],
            looked_up[faults.is_valid],
        )
        if block.band_won.any():
            skipped.remark(
                f"{file}: where the frequency lies outside the band, as behind a transverter, the band is used."
            )
        is_hf = (block.freq_mhz > 0) & (block.freq_mhz < VHF.low_mhz)
        return ResolvedRecords(
            np.full(len(block), np.array(file, dtype=object)),
            block.record,
            block.time_s,
            block.has_clock,
            _cut_short(block.call_a),
            _cut_short(block.call_b),
            block.place_a,
            block.place_b,
            np.where(block.freq_mhz > 0, block.freq_mhz, np.nan),
            paths,
            _mode_doubts(block) | doubt_where(Doubt.HF, is_hf) | doubt_where(Doubt.LOOKED_UP, looked_up),
        )

    def in_band(self, file: str, block: RecordBlock, skipped: SkipList, spare: Array) -> RecordBlock:
        """Skip the records on other bands early, apart from those in `spare`."""
        faults = Faults(block.record)
        faults.add(self.is_out_of_band(block) & ~spare, out_of_band_reason(self.band))
        return _kept(file, block, faults, skipped)

    def is_out_of_band(self, block: RecordBlock) -> Array:
        return (block.freq_mhz > 0) & ((block.freq_mhz < self.band.low_mhz) | (block.freq_mhz > self.band.high_mhz))

    def _unwanted(self, block: RecordBlock) -> Faults:
        faults = Faults(block.record)
        faults.add(self.is_out_of_band(block), out_of_band_reason(self.band))
        if self.band != ALL:
            is_unknown = (block.freq_mhz == 0) | (np.isnan(block.freq_mhz) & (self.band != VHF))
            faults.add(is_unknown, "the frequency is not known")
        if not self.all_modes:
            faults.add_each(_other_mode_fault, block.propagation)
        is_wspr = by_distinct(lambda mode: mode.upper() == "WSPR", block.mode, bool)
        is_wspr[is_wspr] = by_distinct(is_wspr_telemetry, block.call_b[is_wspr], bool)
        faults.add(is_wspr, "a balloon's telemetry, whose locator is not a position")
        return faults

    def _with_places(self, file: str, block: RecordBlock, skipped: SkipList) -> tuple[RecordBlock, Array]:
        """Fill in the places that the records lack, and say which of them were looked up.

        A placeholder is a place that is lacking. If nothing is found for it, it stays, as the reason for the skip.
        """
        looked_up = np.zeros(len(block), dtype=bool)
        is_spot, is_decode = block.origin == SPOTTED, block.origin == DECODED

        def with_looked_up(places: Array, calls: Array, other_end: Array, lacking: Array) -> Array:
            rows = np.flatnonzero(lacking & calls.astype(bool))
            if not self.look_up or not len(rows):
                return places
            found = self.whereabouts.look_up(calls[rows], block.time_s[rows], block.freq_mhz[rows], other_end[rows])
            is_found = found.astype(bool)
            looked_up[rows[is_found]] = True
            return replaced(places, rows[is_found], found[is_found])

        homeless = are_lacking(block.place_a)
        place_a = with_looked_up(block.place_a, block.call_a, block.place_b, homeless & is_spot)
        spotters = np.flatnonzero(homeless & is_spot & ~looked_up)
        if self.look_up and len(spotters):
            listed = by_distinct(skimmer_locator, block.call_a[spotters])
            skimmers = spotters[listed.astype(bool)]
            place_a = replaced(place_a, skimmers, listed[listed.astype(bool)])
            looked_up[skimmers] = True
            if len(skimmers):
                skipped.remark(SKIMMERS_CREDIT)
        homeless &= ~looked_up
        rows = np.flatnonzero(homeless & ~self._of_many_spotters(file, homeless & is_spot))
        homes = self._homes(file, block.time_s[rows], is_decode[rows].any(), skipped)
        # A home of four characters is shared with too many neighbours to cast doubt on their locators.
        fine_home = self.home.locator if self.home and len(self.home.locator) > 4 else ""
        own_places = replaced(place_a, rows, np.array(fine_home, dtype=object))
        place_a = replaced(place_a, rows, np.where(homes.astype(bool), homes, place_a[rows]))
        place_b = with_looked_up(block.place_b, block.call_b, own_places, are_lacking(block.place_b))
        call_a, nameless = block.call_a, is_decode & ~block.call_a.astype(bool)
        if nameless.any():
            call_a = np.where(nameless, self.whereabouts.first_owner(file), call_a)
        return replace(block, call_a=call_a, place_a=place_a, place_b=place_b), looked_up

    def _of_many_spotters(self, file: str, spots: Array) -> Array:
        """Home can stand in for a file's one spotter, but not for a whole network."""
        return spots & (spots.any() and len(self.whereabouts.survey.spotters[file] - {""}) > 1)

    def _homes(self, file: str, time_s: Array, are_decodes: bool, skipped: SkipList) -> Array:
        """The owner's own transmissions in a file beat the home, which only refines the square that they sent."""
        home = self.home
        homes = np.full(len(time_s), np.array(home.text if home else "", dtype=object))
        if not len(time_s) or (home and not are_decodes):
            return homes
        sent = self.whereabouts.own_locators(file, time_s, from_any_file=not home)
        for locator in sorted(filter(None, distinct_objects(sent)[0])):
            if home and home.locator.upper().startswith(locator.upper()):
                continue
            homes[are_same(sent, locator)] = np.array(locator, dtype=object)
            skipped.remark(
                f"Your own transmissions give your place as {locator}, so that is used, and not {home.text}."
                if home
                else f"Your own transmissions give your home as {locator}. A finer one (--home) gives surer views."
            )
        return homes

    def _unplaced(self, file: str, block: RecordBlock) -> Faults:
        faults = Faults(block.record)
        faults.add(
            (block.origin == DECODED) & block.call_b.astype(bool) & (block.call_a == block.call_b), OWN_TRANSMISSION
        )
        faults.add(~block.place_b.astype(bool), "the other station's locator is missing")
        homeless = ~block.place_a.astype(bool)
        faults.add(self._of_many_spotters(file, homeless & (block.origin == SPOTTED)), NO_SPOTTER)
        faults.add(homeless, NO_HOME)
        return faults

    def _paths(self, block: RecordBlock, faults: Faults) -> Paths:
        """Solve each distinct pair of places once. The rows that are at fault get NaN."""
        (texts_a, which_a), (texts_b, which_b) = distinct_values(block.place_a), distinct_values(block.place_b)
        a, b = self._areas(texts_a, which_a, faults), self._areas(texts_b, which_b, faults)
        example, which = distinct_rows(which_a, which_b)
        paths = Paths.between(a[which_a[example]], b[which_b[example]])[which]
        faults.add(paths.distance_km > ANTIPODAL_KM, "the ends are antipodal, so no one route joins them")
        for places, areas in ((block.place_a, paths.a), (block.place_b, paths.b)):
            rows = np.flatnonzero(may_be_placeholder(areas))
            faults.parsed(_check_not_placeholder, places[rows], rows=rows)
        return paths

    def _areas(self, texts: list[str], which: Array, faults: Faults) -> Areas:
        areas = place_areas(texts)
        if self.home and self.home.text in texts:
            areas = areas.with_rows(np.array([texts.index(self.home.text)]), Areas.of([self.home.area]))

        def refuse(at: int) -> None:
            raise BadRecord(f"{quote(texts[at])} is not a locator: {locator_fault(texts[at])}")

        unreadable = np.flatnonzero(np.isnan(areas.lat_deg)[which] & faults.is_valid)
        faults.parsed(refuse, which[unreadable], rows=unreadable)
        return areas


def _kept(file: str, block: RecordBlock, faults: Faults, skipped: SkipList) -> RecordBlock:
    for records, reason in faults.skips:
        skipped.add(file, reason, records)
    return block[faults.is_valid] if faults.skips else block


def _other_mode_fault(text: str) -> str:
    mode = propagation.other_mode(text)
    return f"names another propagation mode: {mode}" if mode else ""


def _check_not_placeholder(place: str) -> None:
    if place.upper() == "RR73":
        raise BadRecord("RR73 is a sign-off, not a locator")
    if is_placeholder(place):
        raise BadRecord(f"{quote(place)} is a logger's placeholder for an unknown position")


def _mode_doubts(block: RecordBlock) -> Array:
    named = by_distinct(
        lambda text: _DOUBT_OF_MODE.get(propagation.other_mode(text), Doubt.OTHER_MODE), block.propagation, np.uint8
    )
    return named | doubt_where(
        Doubt.METEOR, by_distinct(lambda mode: bool(propagation.is_meteor_mode(mode)), block.mode, bool)
    )


def _cut_short(calls: Array) -> Array:
    if max(map(len, calls.tolist()), default=0) <= _LONGEST_CALL:
        return calls
    return by_distinct(lambda call: call[:_LONGEST_CALL], calls)
