"""Finds each record's duplicates in the other files. Within one file nothing is taken for a duplicate."""

from typing import NamedTuple

import numpy as np

from geo_es.arrays import Array
from geo_es.radio.times import DAY_S
from geo_es.records.calls.counter import time_keys
from geo_es.records.calls.periods import SAME_CONTACT_S
from geo_es.records.merging.identity import SAME_MOMENT_S, UNKNOWN, Identities, agree, may_be_one, misfit_s

# A network may report one station hundreds of times a minute, so the search stops at this many on each side.
_MOST_TRIED = 64
_ROWS_AT_ONCE = 50_000


class Groups(NamedTuple):
    """For each record: the row of its contact's first record, and whether it has the two ends the other way round."""

    primary: Array
    is_turned: Array


class _Pairs(NamedTuple):
    row: Array
    primary: Array
    misfit_s: Array


def find_groups(identities: Identities, file: Array) -> Groups:
    """Pair each record with a contact of the files before its own. `file` numbers the rows' files, in ascending order.

    `identities` has its gaps filled as the groups grow.
    """
    pairing = _Pairing(identities, file)
    usable = np.flatnonzero(~np.isnan(identities.time_s) & (identities.b.station != UNKNOWN))
    if len(usable):
        pairing.pair_same_way_round(usable)
        pairing.pair_other_way_round(usable)
        pairing.add_decodes_to_contacts(usable)
    return pairing.groups


class _Pairing:
    def __init__(self, identities: Identities, file: Array) -> None:
        self._identities, self._file = identities, file
        self._widest_s = SAME_CONTACT_S if (identities.has_clock | np.isnan(identities.time_s)).all() else DAY_S
        self._by_far_station = time_keys(identities.b.station.astype(np.int64), identities.time_s)
        self.groups = Groups(np.arange(len(file), dtype=np.int32), np.zeros(len(file), dtype=bool))

    def pair_same_way_round(self, rows: Array) -> None:
        """Each contact takes at most one record from a file, the nearest, so the files take turns.

        But only records of one cluster can pair, and so all clusters take their next file in the same turn.
        """
        identities, keys = self._identities, np.zeros(len(self._file), dtype=np.int64)
        cluster = self._clusters(rows)
        keys[rows] = time_keys(cluster, identities.time_s[rows])
        _, place = np.unique(cluster * (self._file.max() + 1) + self._file[rows], return_inverse=True)
        first_place = np.full(cluster.max() + 1, len(rows))
        np.minimum.at(first_place, cluster, place)
        turn = place - first_place[cluster]
        # Records of one moment are sorted alike in every file, so that each finds its duplicate at the first try.
        order = np.lexsort([by[rows] for by in (identities.b.square, identities.freq_mhz, identities.a.station, keys)])
        rows, turn = rows[order], turn[order]
        for number in range(1, turn.max() + 1):
            new, primaries, taken = rows[turn == number], self._primaries(rows[turn < number]), set[int]()
            self._join_nearest(self._candidates(new, keys[new], primaries, keys[primaries], exact=True), taken)
            new, primaries = self._primaries(new), primaries[~np.isin(primaries, list(taken))]
            self._join_nearest(self._candidates(new, keys[new], primaries, keys[primaries]), taken)

    def pair_other_way_round(self, rows: Array) -> None:
        """The far station's own log has the contact too."""
        identities, logged = self._identities, self._logged_contacts(rows)
        named = logged[(identities.a.station[logged] != UNKNOWN) & ~identities.is_nameless[logged]]
        keys = time_keys(identities.a.station[named].astype(np.int64), identities.time_s[named])
        pairs = self._candidates(named, keys, logged, self._by_far_station[logged], turned=True)
        self._join_nearest(pairs, set(), turned=True)

    def add_decodes_to_contacts(self, rows: Array) -> None:
        """A logged contact took several transmissions, and the decodes from its start to its end are its records."""
        identities, logged, keys = self._identities, self._logged_contacts(rows), self._by_far_station
        decodes = self._primaries(rows[identities.is_decode[rows]])
        longest_s = np.fmax.reduce(identities.end_s - identities.start_s, initial=0)
        pairs = self._candidates(decodes, keys[decodes], logged, keys[logged], further_s=longest_s)
        outside_s = identities[pairs.primary].outside_s(identities.time_s[pairs.row])
        is_during = outside_s <= SAME_MOMENT_S
        self._join_nearest(_Pairs(*(column[is_during] for column in pairs)), None)

    def _clusters(self, rows: Array) -> Array:
        """Number the sets of records that have one far station, are close in time, and may have one owner."""
        order = np.argsort(self._by_far_station[rows], kind="stable")
        run = np.empty(len(rows), dtype=np.int64)
        run[order] = np.cumsum(np.diff(self._by_far_station[rows[order]], prepend=0) > self._widest_s)
        owner = self._identities.a.station[rows]
        owner = np.where(np.isin(run, run[owner == UNKNOWN]), UNKNOWN, owner)
        return np.unique(run * (owner.max() + 1) + owner, return_inverse=True)[1]

    def _primaries(self, rows: Array) -> Array:
        return rows[self.groups.primary[rows] == rows]

    def _logged_contacts(self, rows: Array) -> Array:
        logged = self._primaries(rows[~self._identities.is_reception[rows]])
        return logged[np.argsort(self._by_far_station[logged], kind="stable")]

    def _candidates(
        self,
        rows: Array,
        keys: Array,
        primaries: Array,
        primary_keys: Array,
        *,
        exact: bool = False,
        turned: bool = False,
        further_s: float = 0,
    ) -> _Pairs:
        """Return the pairs that may be one contact, by stepping out from each row's place among the sorted primaries.

        `exact` tries only the primary at the very same second, which settles most of two copies of one log.
        """
        found = [_Pairs(rows[:0], rows[:0], np.empty(0))]
        centre = np.searchsorted(primary_keys, keys)
        if exact:
            centre += np.arange(len(keys)) - np.searchsorted(keys, keys)
        for step, first in [(1, 0)] if exact else [(1, 0), (-1, -1)]:
            trying = np.arange(len(rows))
            for offset in range(first, first + step * (1 if exact else _MOST_TRIED), step):
                trying = trying[(centre[trying] + offset >= 0) & (centre[trying] + offset < len(primaries))]
                apart_s = np.abs(primary_keys[centre[trying] + offset] - keys[trying])
                is_near = apart_s <= (0 if exact else self._widest_s + further_s)
                trying, apart_s = trying[is_near], apart_s[is_near]
                if not len(trying):
                    break
                found += self._fitting(rows[trying], primaries[centre[trying] + offset], apart_s, turned)
        return _Pairs(*map(np.concatenate, zip(*found, strict=True)))

    def _fitting(self, rows: Array, primaries: Array, apart_s: Array, turned: bool) -> list[_Pairs]:
        identities, found = self._identities, []
        may_fit = (apart_s <= SAME_MOMENT_S) | ~(identities.is_reception[rows] & identities.is_reception[primaries])
        may_fit &= agree((identities.b if turned else identities.a).station[rows], identities.a.station[primaries])
        worth_asking = np.flatnonzero(may_fit & (self._file[primaries] < self._file[rows]))
        for start in range(0, len(worth_asking), _ROWS_AT_ONCE):
            some = worth_asking[start : start + _ROWS_AT_ONCE]
            mine, theirs = identities[rows[some]], identities[primaries[some]]
            mine = mine.turned() if turned else mine
            fits = may_be_one(mine, theirs)
            found.append(_Pairs(rows[some][fits], primaries[some][fits], misfit_s(mine, theirs)[fits]))
        return found

    def _join_nearest(self, pairs: _Pairs, taken: set[int] | None, *, turned: bool = False) -> None:
        """`taken` holds the records that are paired already. Without it, a primary may take any number."""
        best_first = np.lexsort((pairs.primary, pairs.row, pairs.misfit_s))
        primary_of: dict[int, int] = {}
        for row, primary in zip(pairs.row[best_first].tolist(), pairs.primary[best_first].tolist(), strict=True):
            if taken is None:
                primary_of.setdefault(row, primary)
            elif row not in taken and primary not in taken:
                primary_of[row] = primary
                taken.update((row, primary))
        rows, primaries = (np.fromiter(side, np.intp, len(primary_of)) for side in (primary_of, primary_of.values()))
        joined = self._identities[rows]
        self._identities.fill_gaps(primaries, joined.turned() if turned else joined)
        # A record that joins a contact takes its own duplicates along.
        primary, is_turned = self.groups
        primary[rows], is_turned[rows] = primaries, turned
        is_turned |= is_turned[primary]
        primary[:] = primary[primary]
