"""geo-es path"""

from argparse import Namespace
from dataclasses import replace
from typing import Any

from geo_es.analysis.path.analyse import analyse_path
from geo_es.analysis.path.ionogram import evidence_station
from geo_es.analysis.path.other_layer import OtherLayer, other_layer
from geo_es.analysis.path.result import PathResult
from geo_es.analysis.path.wording import conclusion_details, is_future, path_verdict
from geo_es.analysis.soundings.conclusions import check_trace
from geo_es.analysis.soundings.outcome import outcome_text
from geo_es.analysis.soundings.series import Soundings
from geo_es.analysis.views.archives import services_with_readings
from geo_es.cli.output import print_json, print_notes, print_table, say, say_verdict, write_map, write_text
from geo_es.drawing.tables.key_figures import key_figures
from geo_es.drawing.tables.rows import band_rows, figure_rows, ionosonde_rows, reading_rows, track_rows
from geo_es.errors import InputError, quote
from geo_es.messages import Code, Note, as_note
from geo_es.model.odds import ODDS_CHECKED
from geo_es.radio.times import to_the_minute
from geo_es.readers.values.times import parse_utc

# The flag that gives each argument of `analyse_path`.
_FLAGS = {
    "a": "a",
    "b": "b",
    "height_km": "height",
    "foes_mhz": "foes",
    "ftes_mhz": "ftes",
    "gyro_mhz": "gyro",
    "freq_mhz": "freq",
    "hops": "hops",
    "chord_km": "chord",
    "time_utc": "time",
    "max_gap_min": "max_gap",
    "trace": "trace",
}


def run(options: Namespace) -> None:
    of_record, understood, pasted_notes = _take_record(options) if options.b is None else ({}, "", [])
    check_trace(options.trace)  # before anything is fetched
    if options.ionogram and not (options.time and parse_utc(options.time).has_clock):
        raise InputError(Note("an ionogram needs the contact's date and time of day", "--time"))
    soundings = _soundings(options) if options.soundings or options.fetch else None
    inputs = of_record | {name: getattr(options, flag) for name, flag in _FLAGS.items()}
    inputs["soundings"] = soundings
    path = analyse_path(**inputs)
    path.notes[:0] = pasted_notes
    write_map(options.map, path)
    path, of_files = _save_evidence(options, path, inputs) if options.ionogram or options.write_up else (path, [])
    if options.json:
        path.notes.extend(of_files)
        print_json(path.to_dict())
        return
    if understood:
        say(understood)
    other = other_layer(path)
    say_verdict(path_verdict(path, other))
    for line in filter(None, [outcome_text(soundings.fetches if soundings is not None else []), *of_files]):
        say(line)
    if soundings is None and _is_worth_fetching(path):
        say("To ask for the readings of that time: add --fetch.")
    if other:
        say(f"To try {other.label}: {_flags_for(other, path)}.")
    if options.all:
        _print_everything(path)
    else:
        rows = [{"name": each.name, "value": each.value, "detail": each.detail} for each in key_figures(path)]
        print_table(rows, _title(path), header=False)
        say("--all prints every figure, the odds and the ionosondes.")
    print_notes(path.notes)


def _save_evidence(options: Namespace, path: PathResult, inputs: dict[str, Any]) -> tuple[PathResult, list[str]]:
    """Write the ionogram and the write-up. Return the path with the fetch's outcome, and the lines to print."""
    from geo_es.cli.ionogram import fetch_ionogram, sao_ionogram

    ionogram, lines = None, list[str]()
    if options.ionogram or (options.fetch and "T" in (path.time_utc or "")):
        path, ionogram, lines = fetch_ionogram(path, options.ionogram)
    if options.write_up:
        from geo_es.analysis.cases.case import make_case
        from geo_es.drawing.write_up.page import write_up_html

        case = replace(make_case(**inputs), ionogram=ionogram or sao_ionogram(path, options.soundings or []))
        write_text(options.write_up, write_up_html(case))
        lines.append(f"Saved the write-up as {options.write_up}, with {'the' if case.ionogram else 'no'} ionogram.")
    return path, lines


def _is_worth_fetching(path: PathResult) -> bool:
    if path.foes_mhz or "T" not in (path.time_utc or "") or is_future(path.time_s()) or path.is_too_short():
        return False
    station = evidence_station(path)
    return bool(station and services_with_readings(station, int((path.time_utc or "")[:4])))


def _flags_for(other: OtherLayer, path: PathResult) -> str:
    if other.height_km != path.height_km:
        return f"add --height {other.height_km:g}"
    return f"add --hops {other.hops}" if other.hops else "leave out --hops"


def _title(path: PathResult) -> str:
    when = f", {to_the_minute(path.time_utc)} UTC" if path.time_utc else ""
    return f"{path.title()}{when}"


def _take_record(options: Namespace) -> tuple[dict[str, Any], str, list[str]]:
    """Fill the ends from a whole spot, record or sentence, and the frequency and the time unless flags give them.

    Return its other arguments for `analyse_path`, what was understood, and its notes.
    """
    from geo_es.records.pasted import read_pasted

    contact = read_pasted(options.a, options.home or "")
    if contact is None:
        raise InputError(f"give a second PLACE, or a whole spot or report in quotes, not only {quote(options.a)}")
    if contact.missing:
        remedy = (
            "Give it with --home" if as_note(contact.missing).code == Code.NO_HOME else "Give the two places instead"
        )
        raise InputError(f"{contact.missing}. {remedy}")
    for name, cause in contact.unclear.items():
        if not getattr(options, name):
            raise InputError(f"{cause}. Give it with --{name}")
    is_its_time = not options.time
    options.a, options.b = contact.a, contact.b
    options.freq, options.time = options.freq or contact.freq or None, options.time or contact.time or None
    of_record = {name: getattr(contact, name) for name in ("doubts", "call_a", "call_b", "report")}
    notes = [note for note in contact.notes if is_its_time or as_note(note).option != "--time"]
    return of_record, contact.understood(str(options.freq or ""), options.time or ""), notes


def _print_everything(path: PathResult) -> None:
    print()
    say(f"{_title(path)}.")
    for detail in conclusion_details(path):
        say(detail)
    if path.odds:
        say(f"{path.odds.sentence} {ODDS_CHECKED}")
    print_table(figure_rows(path), header=False)
    print_table(band_rows(path))
    for number, point in enumerate(path.reflections, 1):
        print_table(
            ionosonde_rows(point), f"Reflection {number}: {point.lat_deg:.4f}, {point.lon_deg:.4f} ({point.locator})"
        )
        print_table(reading_rows(point), "Readings around the contact")
    print_table(track_rows(path))


def _soundings(options: Namespace) -> Soundings | None:
    # Imported here, since a plain path should start fast.
    from geo_es.cli.inputs import soundings_option

    if not options.fetch:
        return soundings_option(options)
    from geo_es.analysis.soundings.fetching import fetch_for_path
    from geo_es.cli.fetching import run_fetch

    fetch = fetch_for_path(options.a, options.b, options.time, options.height, options.max_gap, options.hops or 1)
    return run_fetch(fetch, warn_of_failure=options.json)  # otherwise the outcome is printed beside the verdict
