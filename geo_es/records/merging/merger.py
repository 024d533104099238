"""Merges the records of several files, so that each contact is in them once."""

import hashlib
import zlib
from collections import defaultdict
from dataclasses import replace

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import DictionaryColumn
from geo_es.model.bands import Band
from geo_es.radio.times import iso_utc
from geo_es.readers.logs.record import DECODED, LOGGED, SPOTTED, TEXT_FIELDS, RecordBlock
from geo_es.records.merging.fields import Dispute, Members, merged
from geo_es.records.merging.identity import Identities
from geo_es.records.merging.pairing import Groups, find_groups
from geo_es.wording import counted

_MOST_DISPUTES_NAMED = 3
_CONTACTS_AT_ONCE = 24_000
_SAYS_MOST_FIRST = (LOGGED, SPOTTED, DECODED)
NO_FILE = -1


def merge_files(records: RecordBlock, is_keeper: Array, band: Band) -> tuple[RecordBlock, Array, str]:
    """Return every record in order of its file's rank; the file that it was merged into, or NO_FILE; and a note.

    Each file's records must lie together. All records of a contact get one frequency, so all are in band or none is.
    """
    if not len(records):
        return records, records.file, ""
    records = records.with_texts(DictionaryColumn.unified)
    copies = _files_by_rank(records)
    # A file that was given twice must not get two votes, so only its first copy is merged.
    originals = np.concatenate([first for first, *_ in copies])
    sizes = [len(first) for first, *_ in copies]
    position = np.repeat(np.arange(len(copies), dtype=np.int32), sizes)
    contacts, primary, disputes = _merge(records[originals], is_keeper[originals], position)

    places = np.split(np.arange(len(originals)), np.cumsum(sizes)[:-1])
    rows = np.concatenate([copy for of_rank in copies for copy in of_rank])
    original = np.concatenate([place for place, of_rank in zip(places, copies, strict=True) for _ in of_rank])
    primary = primary[original]
    merged_into = np.where(originals[primary] == rows, NO_FILE, contacts.file[primary])
    own_fields = {"record": records.record[rows], "file": records.file[rows]}
    every_record = replace(contacts[original], freq_mhz=contacts.freq_mhz[primary], **own_fields)
    return every_record, merged_into, _dispute_note(disputes, band)


def _files_by_rank(records: RecordBlock) -> list[list[Array]]:
    """Return for each rank, in order, the rows of each file that has it.

    A rank comes from the content alone: the files that say most come first, and then by date. Two files have the same
    rank only if they hold the same records.
    """
    time_s, has_own_place = np.nan_to_num(records.time_s), records.place_a.is_given
    checksums = [getattr(records, name).each(_checksum, np.uint32) for name in TEXT_FIELDS]
    kind = np.argsort(_SAYS_MOST_FIRST)[records.origin]
    columns = (time_s, np.nan_to_num(records.freq_mhz), *checksums)
    by_rank = defaultdict(list)
    for rows in np.split(np.arange(len(records)), np.flatnonzero(np.diff(records.file)) + 1):
        digest = hashlib.blake2b(b"".join(column[rows].tobytes() for column in columns)).digest()
        rank = kind[rows].min(), not has_own_place[rows].any(), time_s[rows].max(), len(rows), digest
        by_rank[rank].append(rows)
    return [by_rank[rank] for rank in sorted(by_rank)]


def _checksum(text: str) -> int:
    return zlib.crc32(text.encode(errors="replace"))


def _merge(records: RecordBlock, is_keeper: Array, position: Array) -> tuple[RecordBlock, Array, list[Dispute]]:
    """Write each contact over its primary record, and return that record's row for every row."""
    identities = Identities.of(records, is_keeper)
    groups, disputes = find_groups(identities, position), []
    rows = np.flatnonzero(np.bincount(groups.primary)[groups.primary] > 1)
    rows = rows[np.argsort(groups.primary[rows], kind="stable")]
    starts = np.flatnonzero(groups.primary[rows] == rows)
    for some in np.split(rows, starts[_CONTACTS_AT_ONCE::_CONTACTS_AT_ONCE]) if len(rows) else ():
        contacts, more_disputes = merged(_members(records, identities, groups, some))
        records = records.with_rows(some[groups.primary[some] == some], contacts.with_texts(DictionaryColumn.unified))
        disputes += more_disputes
    return records, groups.primary, disputes


def _members(records: RecordBlock, identities: Identities, groups: Groups, rows: Array) -> Members:
    some, is_turned = records[rows], groups.is_turned[rows]
    call_a, call_b = some.call_b.where(is_turned, some.call_a), some.call_a.where(is_turned, some.call_b)
    place_a, place_b = some.place_b.where(is_turned, some.place_a), some.place_a.where(is_turned, some.place_b)
    sent_a, sent_b = identities.a.is_sent[rows], identities.b.is_sent[rows]
    return Members(
        replace(some, call_a=call_a, call_b=call_b, place_a=place_a, place_b=place_b),
        np.cumsum(groups.primary[rows] == rows) - 1,
        np.where(is_turned, sent_b, sent_a),
        np.where(is_turned, sent_a, sent_b),
        is_turned,
    )


def _dispute_note(disputes: list[Dispute], band: Band) -> str:
    """Tell of the contacts on a band whose records give squares that are not even neighbours."""
    on_band = [each for each in disputes if band.holds(each.freq_mhz) or np.isnan(each.freq_mhz)]
    if not on_band:
        return ""
    on_band.sort(key=lambda each: (each.time_s, each.call, each.used))
    examples = [
        f"{call or 'a station'} on {iso_utc(time_s)[:10]} is taken to be in {used}, not {other}"
        for time_s, _, call, used, other in on_band[:_MOST_DISPUTES_NAMED]
    ]
    return (
        f"For {counted(len(on_band), 'contact')}, the files disagree on a locator by more than a square. "
        f"The one sent on the air is used, or else the one that most files give: {'; '.join(examples)}"
        f"{'; and others' if len(on_band) > len(examples) else ''}."
    )
