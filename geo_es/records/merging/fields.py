"""Gives a contact the best value of each field that any of its records has."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from geo_es.arrays import Array, best_of_each_group
from geo_es.distinct import DictionaryColumn, distinct_rows
from geo_es.earth.area import Areas
from geo_es.earth.geodesic import wrap_deg
from geo_es.radio.modes import is_meteor_mode, other_mode
from geo_es.readers.logs.record import DECODED, LOGGED, RecordBlock
from geo_es.readers.values.reports import report_strength
from geo_es.records.merging.identity import are_heard, square_indices, stated_areas

_ROUNDING_DEG = 1e-9


class Members(NamedTuple):
    """The records of some contacts, each contact's together and all with their ends the same way round.

    `group` counts the contacts from 0. `sent_a` and `sent_b` say which locators went over the air, and `is_turned`
    which records are from the log of end B.
    """

    records: RecordBlock
    group: Array
    sent_a: Array
    sent_b: Array
    is_turned: Array


class Dispute(NamedTuple):
    """A place that a record gives, more than a square from the one used."""

    time_s: float
    freq_mhz: float
    call: str
    used: str
    other: str


def merged(members: Members) -> tuple[RecordBlock, list[Dispute]]:
    """Return one record for each contact. Where nothing else chooses, the earlier record's value stands."""
    records, group = members.records, members.group

    def best(column: DictionaryColumn, *scores: Array) -> DictionaryColumn:
        return column[best_of_each_group(group, *scores)]

    is_believed = ~records.has_one_place_twice()
    is_decode = records.origin == DECODED
    place_a, out_a = _best_places(records.place_a, group, members.sent_a, ~members.is_turned)
    place_b, out_b = _best_places(records.place_b, group, is_believed, is_decode, members.sent_b, members.is_turned)
    timed = _best_timed(records, group)
    # A frequency of whole megahertz most likely stands for a band.
    tuned = best_of_each_group(group, records.freq_mhz > 0, ~records.band_won, records.freq_mhz % 1 > 0)
    names_other_mode = records.propagation.each(lambda text: bool(other_mode(text)), bool)
    is_meteoric = records.mode.each(lambda mode: bool(is_meteor_mode(mode)), bool)
    # The far station's log says how it heard us.
    reports = DictionaryColumn.filled("", len(group)).where(members.is_turned, records.report)
    is_heard = are_heard(records)
    contacts = replace(
        records[np.flatnonzero(np.diff(group, prepend=-1))],
        time_s=records.time_s[timed],
        has_clock=records.has_clock[timed],
        call_a=best(records.call_a, records.call_a.each(len, int)),
        call_b=best(records.call_b, records.call_b.each(len, int)),
        place_a=place_a,
        place_b=place_b,
        freq_mhz=records.freq_mhz[tuned],
        band_won=records.band_won[tuned],
        propagation=best(records.propagation, names_other_mode, records.propagation.is_given),
        mode=best(records.mode, is_meteoric, records.mode.is_given),
        report=best(reports, reports.each(report_strength, float)),
        heard=np.bincount(group, ~is_heard) == 0,
        receptions=_receptions(records, group, is_heard),
    )
    disputes = {
        at: Dispute(contacts.time_s[at], contacts.freq_mhz[at], calls[at], used[at], given[row])
        for is_out, calls, used, given in (
            (out_a, contacts.call_a, place_a, records.place_a),
            (out_b, contacts.call_b, place_b, records.place_b),
        )
        for row, at in zip(np.flatnonzero(is_out).tolist(), group[is_out].tolist(), strict=True)
    }
    return contacts, list(disputes.values())


def _receptions(records: RecordBlock, group: Array, is_heard: Array) -> Array:
    """Count each contact's receptions in the file that has most, since another file holds the same ones again."""
    example, which = distinct_rows(group, records.file)
    counts = np.ones(group[-1] + 1, dtype=np.int32)
    np.maximum.at(counts, group[example], np.bincount(which, is_heard).astype(np.int32))
    return counts


def _best_places(places: DictionaryColumn, group: Array, *merits: Array) -> tuple[DictionaryColumn, Array]:
    """Return each contact's place, and which records give one more than a square from it.

    The merits are weighed in turn, and then the number of records that agree on the square. A finer place that lies
    inside the winner refines it.
    """
    areas = stated_areas(places)
    is_place = ~np.isnan(areas.lat_deg)
    row, column = square_indices(areas)
    ballots = 2**16 * group.astype(np.int64) + np.nan_to_num(180 * row + column, nan=-1).astype(np.int64)
    _, which, counts = np.unique(ballots, return_inverse=True, return_counts=True)
    winner = best_of_each_group(group, is_place, places.is_given, *merits, counts[which])[group]
    is_inside = _lie_inside(areas, areas[winner])
    is_winner = winner == np.arange(len(group))
    is_finer = is_inside & (areas.half_lat_deg + areas.half_lon_deg < (areas.half_lat_deg + areas.half_lon_deg)[winner])
    chosen = best_of_each_group(group, is_finer, is_winner, *merits, -np.nan_to_num(areas.half_lat_deg))
    squares_apart = np.maximum(np.abs(row - row[winner]), np.abs(wrap_deg(2 * (column - column[winner]))) / 2)
    return places[chosen], squares_apart > 1


def _lie_inside(areas: Areas, outer: Areas) -> Array:
    north_deg, east_deg = np.abs(areas.lat_deg - outer.lat_deg), np.abs(wrap_deg(areas.lon_deg - outer.lon_deg))
    return (north_deg <= outer.half_lat_deg + _ROUNDING_DEG) & (east_deg <= outer.half_lon_deg + _ROUNDING_DEG)


def _best_timed(records: RecordBlock, group: Array) -> Array:
    """Return the record that starts each contact: a logger may keep the end, and may drop the seconds."""
    minutes, seconds = np.divmod(records.time_s, 60)
    return best_of_each_group(group, records.has_clock, records.origin == LOGGED, -minutes, seconds > 0)
