"""Contacts with their geometry and verdicts, held as arrays."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from geo_es.analysis.log.hints import NEARBY, Hints, find_hints
from geo_es.analysis.soundings.chance import SOURCES, Chances, sounding_doubts, weigh_chances
from geo_es.analysis.soundings.conclusions import CONCLUSIONS, NONE, conclude_matches
from geo_es.analysis.soundings.matching import match_soundings, mufs_mhz
from geo_es.analysis.soundings.nearby import rows_either_side
from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.archives import ionogram_url
from geo_es.analysis.views.checks import ViewChecks, best_views
from geo_es.analysis.views.network import NOT_RUNNING, RUNNING_STATES, Network, years_of
from geo_es.analysis.views.pairs import path_figures
from geo_es.analysis.views.verdicts import PROBABLY_IN_VIEW, VIEW_WORDS, view_verdicts
from geo_es.arrays import Array, Columns, replaced
from geo_es.distinct import DictionaryColumn, by_distinct, distinct_rows
from geo_es.earth.locator import area_locators
from geo_es.earth.paths import Paths
from geo_es.model.bands import band_name
from geo_es.model.chordal import fewest_reflections
from geo_es.model.loss import reflection_loss_db
from geo_es.model.mode import BOUND_NAMES, MODES, NO_DATA, too_short_for_es
from geo_es.model.plane import needs_refraction
from geo_es.model.view import OUT, VIEWS
from geo_es.radio.times import DAY_S
from geo_es.records.doubts import NOT_ES, doubt_names
from geo_es.records.resolve import ResolvedRecords

_ROWS_AT_ONCE = 4096
GROUPS = ("Probably Es", "No known band", "Probably not Es")
PROBABLY_ES, NO_KNOWN_BAND, PROBABLY_NOT_ES = range(len(GROUPS))
BEST_FIRST = "Best first: what is probably Es, and then what is surest to be in view of a working ionosonde."
_HEADLINE_WORDS = (
    *VIEW_WORDS,
    *(f"{words}, if Es" for words in VIEW_WORDS),
    GROUPS[PROBABLY_NOT_ES],
    "Too short for Es",
)


@dataclass(frozen=True)
class Contacts(Columns):
    """`seen` is the best-seen reflection or, where soundings were matched, the hop that decides the mode.

    `either_side` has the rows of `Soundings.table` before and after the contact, or -1. `is_long_unseen` says that the
    ionosonde that may see it has had no public data since before then.
    """

    report: ResolvedRecords
    seen: ViewChecks
    too_short: Array
    mode: Array
    foes_mhz: Array
    bound: Array
    gap_s: Array
    height_measured: Array
    hops_sounded: Array
    doubts: Array
    chance: Chances
    conclusion: Array
    either_side: Array
    hint: Hints
    is_long_unseen: Array

    @property
    def group(self) -> Array:
        """Each contact's place in GROUPS."""
        is_doubted = self.too_short | (self.doubts & NOT_ES != 0)
        return np.select([is_doubted, np.isnan(self.report.freq_mhz)], [PROBABLY_NOT_ES, NO_KNOWN_BAND], PROBABLY_ES)

    @property
    def verdict(self) -> Array:
        """Each contact's place in VIEW_WORDS."""
        return view_verdicts(self.seen.view, self.seen.share)

    @property
    def wants_reading(self) -> Array:
        """Whether an ionosonde probably saw what may be an Es contact, and no reading is matched to it yet."""
        was_seen = (self.verdict <= PROBABLY_IN_VIEW) & (self.seen.running != NOT_RUNNING)
        return was_seen & (self.group != PROBABLY_NOT_ES) & (self.mode == NO_DATA)

    def best_first(self) -> Array:
        """Return the rows in the order in which they are worth a look."""
        seen = self.seen
        running = np.where(self.is_long_unseen, NOT_RUNNING, seen.running)
        # Nobody can check a view that has no data, so it comes after every view that has.
        is_unchecked = self.is_long_unseen | (seen.view == OUT)
        keys = (self.group, self.too_short, is_unchecked, self.verdict, -running, -seen.share, seen.offset_km)
        return np.lexsort(keys[::-1])


def judge_contacts(
    records: ResolvedRecords, height_km: float, network: Network, soundings: Soundings | None, max_gap_min: float
) -> Contacts:
    count, paths = len(records), records.paths
    seen = _best_views(paths, height_km, network, years_of(records.time_s))
    contacts = Contacts(
        records,
        seen,
        too_short=too_short_for_es(paths.distance_km, height_km, records.freq_mhz),
        mode=np.full(count, NO_DATA, dtype=np.int8),
        foes_mhz=np.full(count, np.nan),
        bound=np.zeros(count, dtype=np.int8),
        gap_s=np.full(count, np.nan),
        height_measured=np.zeros(count, dtype=bool),
        hops_sounded=np.zeros(count, dtype=np.int8),
        doubts=records.doubts,
        chance=Chances.unknown(count),
        conclusion=np.full(count, NONE, dtype=np.int8),
        either_side=np.full((count, 2), -1, dtype=np.int32),
        hint=Hints.none(count),
        is_long_unseen=_are_long_unseen(seen, records.time_s, network, soundings),
    )
    if not soundings:
        return contacts
    matches = match_soundings(paths, records.instant_s, records.freq_mhz, soundings, height_km, max_gap_min)
    deciding, hops_sounded = matches.deciding()
    rows, sounding = deciding.seen.point.path, deciding.sounding
    doubts = contacts.doubts[rows] | sounding_doubts(deciding, soundings, max_gap_min)
    conclusion = conclude_matches(matches, soundings, max_gap_min)
    either_side = rows_either_side(soundings, deciding.seen.station, deciding.contact_s, max_gap_min)
    unmatched = np.flatnonzero(replaced(~contacts.too_short, rows, False))
    hints = find_hints(records[unmatched], seen[unmatched], height_km, soundings, max_gap_min)
    return replace(
        contacts,
        seen=contacts.seen.with_rows(rows, deciding.seen),
        mode=replaced(contacts.mode, rows, deciding.mode),
        foes_mhz=replaced(contacts.foes_mhz, rows, sounding.foes_mhz),
        bound=replaced(contacts.bound, rows, sounding.bound),
        gap_s=replaced(contacts.gap_s, rows, deciding.gap_s),
        height_measured=replaced(contacts.height_measured, rows, ~np.isnan(sounding.height_km)),
        hops_sounded=replaced(contacts.hops_sounded, rows, hops_sounded),
        doubts=replaced(contacts.doubts, rows, doubts),
        chance=contacts.chance.with_rows(rows, weigh_chances(deciding, soundings, max_gap_min)),
        conclusion=replaced(contacts.conclusion, rows, conclusion),
        either_side=replaced(contacts.either_side, rows, either_side),
        hint=contacts.hint.with_rows(unmatched, hints),
        is_long_unseen=replaced(contacts.is_long_unseen, rows, False),
    )


def _are_long_unseen(seen: ViewChecks, time_s: Array, network: Network, soundings: Soundings | None) -> Array:
    """A sounding from after an ionosonde's last known data overrules the station list."""
    are_unseen, may_see = np.zeros(len(seen), dtype=bool), np.flatnonzero(seen.view != OUT)
    stations = seen.station[may_see]
    for at in np.flatnonzero(np.bincount(stations)).tolist():
        station = network.stations[at]
        if station.is_counted_on():
            continue
        if soundings:
            replies_s = soundings.table.time_s[network.sites[soundings.table.station] == network.sites[at]]
            if len(replies_s) and not station.is_counted_on(replies_s.max()):
                continue
        rows = may_see[stations == at]
        are_unseen[rows] = ~by_distinct(station.is_counted_on, np.floor(time_s[rows] / DAY_S) * DAY_S, bool)
    return are_unseen


def _best_views(paths: Paths, height_km: float, network: Network, years: Array) -> ViewChecks:
    """A station is heard many times, so each distinct path is worked out once for each year."""
    example, which = distinct_rows(*vars(paths.a).values(), *vars(paths.b).values(), years)
    seen = best_views(paths[example], height_km, network, years[example])[which]
    return replace(seen, point=replace(seen.point, path=np.arange(len(paths))))


def contact_columns(contacts: Contacts, network: Network) -> dict[str, Array | DictionaryColumn]:
    """Return the public figures by name. NaN and None stand for what is not known; spaces part the doubts."""
    records, point, hint = contacts.report, contacts.seen.point, contacts.hint
    hop_km = records.paths.distance_km / point.hops
    muf_mhz, chordal_muf_mhz = mufs_mhz(hop_km, point.height_km, contacts.foes_mhz)
    fewest = fewest_reflections(hop_km, point.height_km, contacts.foes_mhz, records.freq_mhz)
    return {
        "time_utc": _times_utc(records.time_s, records.has_clock),
        "call_a": records.call_a.mapped(lambda call: call or None),
        "call_b": records.call_b.mapped(lambda call: call or None),
        "locator_a": area_locators(records.paths.a),
        "locator_b": area_locators(records.paths.b),
        "freq_mhz": records.freq_mhz,
        "band": DictionaryColumn.of(records.freq_mhz).mapped(band_name),
        **path_figures(records.paths, contacts.seen, records.freq_mhz, network.codes),
        "ionosonde": DictionaryColumn(network.codes, contacts.seen.station),
        "view": DictionaryColumn(VIEWS, contacts.seen.view),
        "ionosonde_running": DictionaryColumn(RUNNING_STATES, contacts.seen.running),
        "too_short": contacts.too_short,
        "mode": DictionaryColumn(MODES, contacts.mode),
        "foes_mhz": contacts.foes_mhz,
        "foes_bound": DictionaryColumn(BOUND_NAMES, contacts.bound),
        "height_km": point.height_km,
        "height_measured": contacts.height_measured,
        "muf_mhz": muf_mhz,
        "chordal_muf_mhz": chordal_muf_mhz,
        "margin_mhz": muf_mhz - records.freq_mhz,
        "fewest_reflections": DictionaryColumn.of(fewest).mapped(lambda n: None if np.isnan(n) else int(n)),
        "gap_min": contacts.gap_s / 60,
        "hops_sounded": contacts.hops_sounded,
        "ionogram_url": _ionogram_urls(contacts, network),
        "place_a": records.place_a,
        "place_b": records.place_b,
        "file": records.file,
        "record": records.record,
        "doubts": DictionaryColumn.of(contacts.doubts).mapped(lambda bits: " ".join(doubt_names(bits))),
        "chance_plane": contacts.chance.plane,
        "chance_chordal": contacts.chance.chordal,
        "chance_source": DictionaryColumn(SOURCES, contacts.chance.source),
        "loss_db": reflection_loss_db(hop_km, records.freq_mhz, contacts.foes_mhz, point.hops),
        "needs_refraction": needs_refraction(hop_km, point.height_km),
        "heard": records.heard,
        "report": records.report.mapped(lambda report: report or None),
        "verdict": _headline_words(contacts),
        "conclusion": DictionaryColumn(CONCLUSIONS, contacts.conclusion),
        "hint": DictionaryColumn((None, NEARBY), hint.station >= 0),
        "nearby_ionosonde": DictionaryColumn([None, *network.codes], hint.station + 1),
        "nearby_offset_km": hint.offset_km,
        "nearby_foes_mhz": hint.foes_mhz,
        "nearby_foes_bound": DictionaryColumn(BOUND_NAMES, hint.bound),
        "nearby_gap_min": hint.gap_s / 60,
    }


def _headline_words(contacts: Contacts) -> DictionaryColumn:
    """The headline counts a contact as in view only if it may be Es."""
    group = contacts.group
    within_group = np.where(group == PROBABLY_NOT_ES, contacts.too_short, contacts.verdict)
    return DictionaryColumn(_HEADLINE_WORDS, len(VIEW_WORDS) * group + within_group)


def contact_arrays(contacts: Contacts, network: Network) -> dict[str, Array]:
    columns = contact_columns(contacts, network).items()
    return {name: column if isinstance(column, np.ndarray) else column.to_numpy() for name, column in columns}


def contact_rows(contacts: Contacts, network: Network) -> Iterator[dict[str, Any]]:
    for start in range(0, len(contacts), _ROWS_AT_ONCE):
        columns = contact_arrays(contacts[start : start + _ROWS_AT_ONCE], network)
        values = [np.where(column != column, np.array(None), column).tolist() for column in columns.values()]
        for row in zip(*values, strict=True):
            contact = dict(zip(columns, row, strict=True))
            contact["doubts"] = contact["doubts"].split()
            yield contact


def _times_utc(time_s: Array, has_clock: Array) -> DictionaryColumn:
    example, which = distinct_rows(time_s, has_clock.astype(np.int64))
    time_s, has_clock = time_s[example], has_clock[example]
    stamps = np.datetime_as_string(np.nan_to_num(time_s).astype(np.int64).astype("datetime64[s]"), timezone="UTC")
    texts = np.where(np.isnan(time_s), np.array(None), np.where(has_clock, stamps, stamps.astype("U10")))
    return DictionaryColumn(texts, which)


def _ionogram_urls(contacts: Contacts, network: Network) -> DictionaryColumn:
    rows = np.flatnonzero(contacts.seen.view != OUT)
    stations, time_s = contacts.seen.station[rows], contacts.report.time_s[rows]
    first, which = distinct_rows(stations, np.nan_to_num(time_s // DAY_S, nan=np.inf))
    urls = [ionogram_url(network.stations[stations[at]], time_s[at]) for at in first]
    return DictionaryColumn.filled(None, len(contacts)).with_rows(rows, DictionaryColumn(urls, which))
