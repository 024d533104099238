"""A checked log, as the terminal shows it to people."""

from dataclasses import replace
from typing import Any

from geo_es.analysis.log.contacts import BEST_FIRST
from geo_es.analysis.log.reading_words import NO_READING, conclusion_or_hint, readings_either_side
from geo_es.analysis.log.result import LogResult, counted_once, short_verdict
from geo_es.analysis.views.network import RUNNING_STATES
from geo_es.analysis.views.verdicts import VIEW_WORDS, view_verdicts
from geo_es.cli.output import print_notes, print_table, say, say_verdict
from geo_es.drawing.tables.files import first_rows, format_sentence, unused_sentence
from geo_es.drawing.tables.rows import RUNNING_SUFFIXES, chance_words
from geo_es.model.view import VIEWS
from geo_es.radio.times import to_the_minute
from geo_es.records.doubts import doubt_words
from geo_es.records.skips import SkipList
from geo_es.wording import percent

_BEST_ROWS = 10
_MOST_FILES, _MOST_PREVIEWS = 5, 2
_MOST_REASONS, _FEWER_REASONS = 20, 5


def skip_lines(skipped: SkipList, everything: bool = True) -> list[str]:
    most = _MOST_REASONS if everything else _FEWER_REASONS
    lines = skipped.summary(most)
    if len(lines) > most:
        lines[-1] += "; --skipped lists them all"
    return lines


def print_for_people(log: LogResult, *, everything: bool) -> None:
    say_verdict(short_verdict(log))
    table = log.table if everything else counted_once(log).table
    shown = replace(log, table=table[table.best_first()[: None if everything else _BEST_ROWS]])
    receptions = shown.table.report.receptions.tolist()
    figures = zip(shown.contacts(), shown.table.doubts, receptions, _reading_cells(shown), strict=True)
    rows = [_row(contact, doubts, count, readings, log) for contact, doubts, count, readings in figures]
    if not everything:
        headings = ["Time", "Call", "Verdict", "Readings say" if log.soundings else "To", "Ionosonde"]
        headings += ["Heard", "Report"] if log.table.report.heard.any() else []
        rows = [{heading: row[heading] for heading in headings} for row in rows]
    print_table(rows, f"The best {len(shown)}" if len(shown) < len(table) else "")
    notes = [log.breakdown, *skip_lines(log.skipped, everything), *log.notes]
    if len(log) and not everything:
        notes.append("--all lists every contact with its figures, and --csv suits a spreadsheet.")
    if len(shown) > 1:
        notes.append(BEST_FIRST)
    print_notes(notes)
    _print_files(log.files, everything=everything)


def _reading_cells(log: LogResult) -> list[dict[str, str]]:
    if not log.soundings:
        return [{}] * len(log)
    columns = conclusion_or_hint(log.table, log.network), *readings_either_side(log.table, log.soundings)
    return [
        {"Readings say": words or NO_READING, "Before": before, "After": after}
        for words, before, after in zip(*columns, strict=True)
    ]


def _row(
    contact: dict[str, Any], doubts: int, receptions: int, readings: dict[str, str], log: LogResult
) -> dict[str, Any]:
    running = RUNNING_SUFFIXES[RUNNING_STATES.index(contact["ionosonde_running"])]
    verdict = view_verdicts(VIEWS.index(contact["view"]), contact["share_in_view"])
    row = {
        "Time": to_the_minute(contact["time_utc"]) or "-",
        "Call": contact["call_b"],
        "From": contact["locator_a"],
        "To": contact["locator_b"],
        "MHz": _rounded(contact["freq_mhz"], 3),
        "km": round(contact["distance_km"]),
        "Hops": contact["hops"],
        "foEs needed": _rounded(contact["required_foes_mhz"], 1),
        "Verdict": "Too short for Es" if contact["too_short"] else VIEW_WORDS[verdict],
        "Likely": percent(contact["share_in_view"]) if contact["view"] == "possible" else "",
        "Ionosonde": log.network.station(contact["ionosonde"]).name + running,
        "km away": round(contact["offset_km"]),
    }
    if log.soundings:
        row["foEs"] = contact["foes_mhz"]
        row["Gap min"] = _rounded(contact["gap_min"])
        row |= readings
        row["By chance"] = chance_words(contact["mode"], contact["chance_plane"], contact["chance_chordal"])
        row["Loss if flat, dB"] = _rounded(contact["loss_db"]) if contact["mode"] == "chordal" else None
    row["Heard"] = "worked" if not contact["heard"] else "once" if receptions == 1 else f"{receptions:,} times"
    row["Report"] = contact["report"]
    row["Doubts"] = doubt_words(doubts)
    return row


def _rounded(number: float | None, decimals: int | None = None) -> float | None:
    return None if number is None else round(number, decimals)


def file_lines(files: list[dict[str, Any]]) -> list[str]:
    return [_file_line(file) for file in _files_shown(files, everything=False)]


def _print_files(files: list[dict[str, Any]], *, everything: bool) -> None:
    """Unless `everything` is wanted, only tables show their first rows: it is their columns that may be mistaken."""
    shown = _files_shown(files, everything=everything)
    previewed = shown if everything else [file for file in shown if file["columns"]][:_MOST_PREVIEWS]
    for at, file in enumerate(shown):
        print(end="\n" if not at or shown[at - 1] in previewed else "")
        say(_file_line(file))
        if file in previewed:
            print_table(first_rows(file), "Its first rows, as understood")
    if more := sum(bool(file["format"]) for file in files) - len(shown):
        say(f"--all tells how the other {more:,} were read.")


def _files_shown(files: list[dict[str, Any]], *, everything: bool) -> list[dict[str, Any]]:
    """A file that is no log is among the skips, with its reason."""
    logs = sorted((file for file in files if file["format"]), key=lambda file: -file["contacts"])
    return logs if everything else logs[:_MOST_FILES]


def _file_line(file: dict[str, Any]) -> str:
    """The columns are written as --column takes them."""
    columns = ", ".join(f"{field}={heading}" for field, heading in file["columns"].items())
    return " ".join(filter(None, (format_sentence(file), columns and f"Columns: {columns}.", unused_sentence(file))))
