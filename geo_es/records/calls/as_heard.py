"""Looks up missing locators by callsign, in only what has been heard so far. It never looks ahead."""

from geo_es.arrays import Array
from geo_es.distinct import DictionaryColumn
from geo_es.radio.placeholders import usable_locator
from geo_es.readers.logs.record import Record, RecordBlock
from geo_es.records.calls.book import CallBook


class AsHeard:
    """Takes records in order of time. One spot may raise an alert, so a typed locator is trusted less."""

    def __init__(self, book: CallBook) -> None:
        self._book = book

    def locate(
        self, records: RecordBlock, is_remote: Array, own_places: DictionaryColumn
    ) -> tuple[DictionaryColumn, DictionaryColumn]:
        found_a, found_b = [], []
        for record, remote, own_place in zip(records.rows(), is_remote.tolist(), own_places.tolist(), strict=True):
            found_a.append(self._place(record, record.call_a, record.place_a, "") if remote else "")
            # A beacon on its own frequency is where the list says, whatever a spotter typed.
            site = self._book.beacon_on(record.call_b, record.freq_mhz) if remote else ""
            found_b.append(site or self._place(record, record.call_b, record.place_b, found_a[-1] or own_place))
        return DictionaryColumn.of(found_a), DictionaryColumn.of(found_b)

    def _place(self, record: Record, call: str, stated: str, other_end: str) -> str:
        if not stated:
            return self._book.place(call, record.time_s, record.freq_mhz, other_end)
        self._book.hear(call, stated, record.time_s, record.freq_mhz)
        return self._book.refine(call, usable_locator(stated), record.time_s, record.freq_mhz)
