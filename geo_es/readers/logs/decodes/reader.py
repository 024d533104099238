"""Lists of decodes, such as ALL.TXT. The usual lines are cut as columns, and DecodeLines reads the rest."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from geo_es.arrays import Array
from geo_es.distinct import DictionaryColumn, by_distinct, runs_of
from geo_es.model.bands import Band
from geo_es.readers.batch import Batch, Faults, Skips, Unusable, batch_of, parse_each
from geo_es.readers.decoding.cutting import Lines, Words, clocks_s, cut_lines, read_ahead
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import text_head
from geo_es.readers.logs.decodes.lines import DecodeLines, first_month, mode_of
from geo_es.readers.logs.decodes.message_columns import MessageReader, Messages
from geo_es.readers.logs.decodes.shapes import CLOCK_LENGTH, UsualLines, is_symbol, usual_lines
from geo_es.readers.logs.record import (
    DECODED,
    OTHER_BAND,
    LogBatch,
    ReadOptions,
    Record,
    RecordBlock,
    out_of_band_reason,
)
from geo_es.readers.values.reports import db_report
from geo_es.readers.values.times import bare_day_s, parse_moment

_BLOCK_CHARS = 3 * 2**20


def read_decodes(source: Source, options: ReadOptions) -> Iterator[LogBatch]:
    reader = DecodeLines(options.band, month=first_month(source.name, text_head(source)))
    message_reader, finer_locators = MessageReader(), dict[str, str]()
    for words, usual, messages in read_ahead(_cut_blocks(source)):
        records, skips = _decodes(words, usual, messages, reader, message_reader, options.band)
        # A decode on another band is no contact, but still says where its sender was.
        is_outside = options.band.excludes(records.freq_mhz)
        if is_outside.any():
            skips.append(Skips(records.record[is_outside], out_of_band_reason(options.band)))
            records.origin[is_outside] = OTHER_BAND
        records = RecordBlock.concatenate([_with_finer_locators(records, finer_locators), RecordBlock.of(reader.sent)])
        reader.sent.clear()
        if len(records) or skips:
            yield Batch(records, skips)


def _cut_blocks(source: Source) -> Iterator[tuple[Words, UsualLines, Messages]]:
    for words in map(Words, cut_lines(source, _BLOCK_CHARS)):
        usual = usual_lines(words)
        yield words, usual, Messages.between(words, usual.message, usual.stamp + words.count[usual.row] - 1)


def _decodes(
    words: Words, usual: UsualLines, messages: Messages, reader: DecodeLines, message_reader: MessageReader, band: Band
) -> tuple[RecordBlock, list[Skips]]:
    """Return what `reader` would make of each line in turn, but skip at once what can be of no use on another band."""
    numbers, sent = words.lines.numbers, np.flatnonzero(usual.is_sent)
    may_hold_locator = messages.may_hold_locator(words)
    # JTDX's dial is not known yet, so all its messages are read.
    is_read = usual.is_sent | usual.is_jtdx | ~band.excludes(usual.dial_mhz) | may_hold_locator
    place_read = np.cumsum(is_read) - 1
    fields = message_reader.read(words, messages[np.flatnonzero(is_read)])
    sent_by, sent_from, _ = (field[place_read[sent]] for field in fields)
    is_odd = words.count > 0
    is_odd[usual.row] = False
    is_odd[_news_of_owner(usual.row[sent], sent_by.to_numpy(), sent_from.to_numpy())] = True
    odd_rows = np.flatnonzero(is_odd)
    odd, dial_mhz, owner, dial_mode = _read_in_turn(words.lines, odd_rows, reader)

    state = np.searchsorted(odd_rows, usual.row)
    freq_mhz = np.where(usual.is_jtdx, dial_mhz[state], usual.dial_mhz)
    is_outside = band.excludes(freq_mhz) & ~usual.is_sent
    is_used = ~usual.is_sent & (~is_outside | may_hold_locator)
    wanted = np.flatnonzero(is_used)
    faults = Faults(wanted)
    time_s = _times_s(words, usual.stamp[wanted], faults)
    sender, locator, fault = (field[place_read[wanted]] for field in fields)
    faults.add_each(fault)
    is_used[wanted] = faults.is_valid
    skips = [Skips(rows[~is_outside[rows]], reason) for rows, reason in faults.skips]
    skips.append(Skips(np.flatnonzero(is_outside & ~is_used), out_of_band_reason(band)))

    used = np.flatnonzero(is_used)
    records = RecordBlock.filled(
        numbers[usual.row[used]],
        time_s=time_s[faults.is_valid],
        has_clock=True,
        call_a=owner[state[used]],
        call_b=sender[faults.is_valid],
        place_a="",
        place_b=locator[faults.is_valid],
        freq_mhz=freq_mhz[used],
        mode=_modes(words, usual[used], dial_mode[state[used]]),
        origin=DECODED,
        report=DictionaryColumn.of(words.cut(usual.snr[used])).mapped(db_report),
    )
    if odd.records:
        records = RecordBlock.concatenate([records, odd.records])
    if (np.diff(records.record) < 0).any():
        records = records[np.argsort(records.record)]
    return records, [*odd.skips, *(Skips(numbers[usual.row[rows]], reason) for rows, reason in skips if len(rows))]


def _news_of_owner(rows: Array, sender: Array, locator: Array) -> Array:
    """Return the transmissions whose sender or locator differs from the one before. The rest change nothing."""
    named = sender.astype(bool)
    rows, sender, locator = rows[named], sender[named], locator[named]
    is_news = np.ones(len(rows), dtype=bool)
    is_news[1:] = sender[1:] != sender[:-1]
    placed = np.flatnonzero(locator.astype(bool))
    run = np.cumsum(is_news)[placed]
    repeats = np.zeros(len(placed), dtype=bool)
    repeats[1:] = (locator[placed[1:]] == locator[placed[:-1]]) & (run[1:] == run[:-1])
    is_news[placed[~repeats]] = True
    return rows[is_news]


def _read_in_turn(
    lines: Lines, rows: Array, reader: DecodeLines
) -> tuple[LogBatch, Array, DictionaryColumn, DictionaryColumn]:
    """Return what the lines hold, and the dial, the owner and the mode before the first and after each."""
    items: list[Record | Unusable] = []
    states = [(reader.dial_mhz, reader.owner, reader.mode)]
    for number, line in map(lines.numbered, rows.tolist()):
        items += [] if line.isspace() else parse_each([(number, line)], reader.parse)
        states.append((reader.dial_mhz, reader.owner, reader.mode))
    dial_mhz, owner, mode = zip(*states, strict=True)
    return batch_of(items, RecordBlock.of), np.array(dial_mhz), DictionaryColumn.of(owner), DictionaryColumn.of(mode)


def _times_s(words: Words, stamp: Array, faults: Faults) -> Array:
    # The decodes of one period share their stamp.
    stamps = words.cut(stamp)
    firsts, lengths = runs_of(stamps)
    start, end = words.starts[stamp[firsts]], words.ends[stamp[firsts]]
    dates, clocks = words.block.cut(start, end - CLOCK_LENGTH - 1), words.block.cut(end - CLOCK_LENGTH, end)
    time_s = (by_distinct(bare_day_s, dates, float) + clocks_s(clocks)).repeat(lengths)
    odd = np.flatnonzero(np.isnan(time_s))
    time_s[odd] = faults.parsed(_stamp_s, stamps[odd], rows=odd)
    return time_s


def _stamp_s(stamp: str) -> float:
    return parse_moment(stamp[: -CLOCK_LENGTH - 1].upper(), stamp[-CLOCK_LENGTH:].upper()).time_s


def _modes(words: Words, usual: UsualLines, dial_mode: DictionaryColumn) -> DictionaryColumn:
    """WSJT-X names the mode on each line. JTDX has only a symbol, and names it with the dial."""
    word = DictionaryColumn.of(words.cut(np.where(usual.is_jtdx, usual.message - 1, usual.stamp + 3)))
    named = word.mapped(lambda text: mode_of(text, "") if is_symbol(text) else text.upper())
    return named.where(~usual.is_jtdx | named.is_given, dial_mode)


def _with_finer_locators(records: RecordBlock, finer: dict[str, str]) -> RecordBlock:
    """A call that has sent six characters keeps them while it goes on sending the first four."""
    is_fine = records.place_b.each(len, int) > 4
    if not finer and not is_fine.any():
        return records
    known = finer.keys() | set(records.call_b[is_fine].tolist())
    rows = np.flatnonzero(records.call_b.each(known.__contains__, bool) & (records.origin == DECODED))
    places = records.place_b[rows].tolist()
    for at, (call, locator) in enumerate(zip(records.call_b[rows].tolist(), places, strict=True)):
        if call and locator and finer.get(call, "").startswith(locator):
            places[at] = finer[call]
        elif call and len(locator) > 4:
            finer[call] = locator
        elif locator:
            finer.pop(call, None)
    return replace(records, place_b=records.place_b.with_rows(rows, DictionaryColumn.of(places)))
