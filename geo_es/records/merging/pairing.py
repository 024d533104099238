"""Finds each record's duplicates in the other files. Within one file nothing is taken for a duplicate."""

from typing import NamedTuple

import numpy as np

from geo_es.arrays import Array
from geo_es.radio.times import DAY_S
from geo_es.records.calls.periods import SAME_CONTACT_S
from geo_es.records.merging.identity import SAME_MOMENT_S, UNKNOWN, Identities, may_be_one, misfit_s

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
    """Pair each file's records with the contacts of the files before it: with at most one each, the nearest.

    `file` numbers the rows' files, in ascending order. `identities` has its gaps filled as the groups grow.
    """
    pairing = _Pairing(identities)
    usable = np.flatnonzero(~np.isnan(identities.time_s) & (identities.b.station != UNKNOWN))
    # Records of one moment are sorted alike in every file, so that each finds its duplicate at the first try.
    order = usable[
        np.lexsort(
            [by[usable] for by in (identities.b.square, identities.freq_mhz, identities.a.station, pairing.keys)]
        )
    ]
    files_in_order = file[order]
    for number in np.unique(file)[1:]:
        earlier = order[files_in_order < number]
        pairing.add_file(order[files_in_order == number], earlier[pairing.groups.primary[earlier] == earlier])
    return pairing.groups


class _Pairing:
    def __init__(self, identities: Identities) -> None:
        self._identities, self.keys = identities, identities.keys
        self._widest_s = SAME_CONTACT_S if (identities.has_clock | np.isnan(identities.time_s)).all() else DAY_S
        self.groups = Groups(np.arange(len(identities), dtype=np.int32), np.zeros(len(identities), dtype=bool))

    def add_file(self, rows: Array, primaries: Array) -> None:
        """Both are sorted by their keys."""
        identities, all_primaries, taken = self._identities, primaries, set[int]()
        self._join_nearest(self._candidates(rows, primaries, exact=True), taken)
        rows, primaries = self._unpaired(rows), primaries[~np.isin(primaries, list(taken))]
        self._join_nearest(self._candidates(rows, primaries), taken)

        # The far station's own log has the contact too, with the ends the other way round.
        rows = self._unpaired(rows)
        logged = rows[
            ~identities.is_reception[rows] & (identities.a.station[rows] != UNKNOWN) & ~identities.is_nameless[rows]
        ]
        turned = self._candidates(logged, primaries[~identities.is_reception[primaries]], turned=True)
        self._join_nearest(turned, taken, turned=True)

        # A logged contact took several transmissions, and the decodes of them all are its records.
        rows = self._unpaired(rows)
        pairs = self._candidates(
            rows[identities.is_decode[rows]], all_primaries[~identities.is_reception[all_primaries]]
        )
        is_during = np.abs(identities.time_s[pairs.row] - identities.time_s[pairs.primary]) <= SAME_MOMENT_S
        self._join_nearest(_Pairs(*(column[is_during] for column in pairs)), None)

    def _unpaired(self, rows: Array) -> Array:
        return rows[self.groups.primary[rows] == rows]

    def _candidates(self, rows: Array, primaries: Array, *, exact: bool = False, turned: bool = False) -> _Pairs:
        """Return the pairs that may be one contact, by stepping out from each row's place among the primaries.

        `exact` tries only the primary at the very same second, which settles most of two copies of one log.
        """
        found = [_Pairs(rows[:0], rows[:0], np.empty(0))]
        keys, primary_keys = self._identities[rows].turned().keys if turned else self.keys[rows], self.keys[primaries]
        centre = np.searchsorted(primary_keys, keys)
        if exact:
            centre += np.arange(len(keys)) - np.searchsorted(keys, keys)
        for step, first in [(1, 0)] if exact else [(1, 0), (-1, -1)]:
            trying = np.arange(len(rows))
            for offset in range(first, first + step * (1 if exact else _MOST_TRIED), step):
                trying = trying[(centre[trying] + offset >= 0) & (centre[trying] + offset < len(primaries))]
                apart_s = np.abs(primary_keys[centre[trying] + offset] - keys[trying])
                is_near = apart_s <= (0 if exact else self._widest_s)
                trying, apart_s = trying[is_near], apart_s[is_near]
                if not len(trying):
                    break
                found += self._fitting(rows[trying], primaries[centre[trying] + offset], apart_s, turned)
        return _Pairs(*map(np.concatenate, zip(*found, strict=True)))

    def _fitting(self, rows: Array, primaries: Array, apart_s: Array, turned: bool) -> list[_Pairs]:
        is_reception, found = self._identities.is_reception, []
        worth_asking = np.flatnonzero((apart_s <= SAME_MOMENT_S) | ~(is_reception[rows] & is_reception[primaries]))
        for start in range(0, len(worth_asking), _ROWS_AT_ONCE):
            some = worth_asking[start : start + _ROWS_AT_ONCE]
            mine, theirs = self._identities[rows[some]], self._identities[primaries[some]]
            mine = mine.turned() if turned else mine
            fits = may_be_one(mine, theirs)
            found.append(_Pairs(rows[some][fits], primaries[some][fits], misfit_s(mine, theirs)[fits]))
        return found

    def _join_nearest(self, pairs: _Pairs, taken: set[int] | None, *, turned: bool = False) -> None:
        """`taken` holds the primaries that have a record of this file. Without it, a primary may take any number."""
        best_first = np.lexsort((pairs.primary, pairs.row, pairs.misfit_s))
        primary_of: dict[int, int] = {}
        for row, primary in zip(pairs.row[best_first].tolist(), pairs.primary[best_first].tolist(), strict=True):
            if row not in primary_of and primary not in (taken or ()):
                primary_of[row] = primary
                if taken is not None:
                    taken.add(primary)
        rows, primaries = (np.fromiter(side, np.intp, len(primary_of)) for side in (primary_of, primary_of.values()))
        self.groups.primary[rows], self.groups.is_turned[rows] = primaries, turned
        self._identities.fill_gaps(primaries, self._identities[rows].turned() if turned else self._identities[rows])
