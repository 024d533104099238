"""geo-es plan"""

from argparse import Namespace
from dataclasses import replace

from geo_es.analysis.plan.planner import plan_beacons
from geo_es.analysis.plan.receptions import read_receptions
from geo_es.analysis.plan.result import PlanResult
from geo_es.analysis.plan.wording import dial_mhz, heard_words, in_range_words, plan_verdict, shared_frequency_words
from geo_es.cli.inputs import named_sources, soundings_option
from geo_es.cli.output import (
    print_csv,
    print_json,
    print_notes,
    print_table,
    say,
    say_verdict,
    warn,
    write_map,
    write_text,
)
from geo_es.cli.own_beacons import forget_beacons, own_beacons
from geo_es.drawing.exports.excel import for_excel
from geo_es.drawing.exports.spreadsheet import CHIRP_WARNING, beacons_csv, chirp_csv, watch_list_csv
from geo_es.drawing.tables.heard import checkable_receptions, heard_rows, unlisted_rows
from geo_es.drawing.tables.planning import beacon_rows, site_rows, watch_rows
from geo_es.errors import InputError
from geo_es.places import find_home
from geo_es.readers.logs.tables.columns import HEADINGS
from geo_es.readers.tables.schema import TableOptions

_FEW_ROWS = 10
_FEW_RECEPTIONS = 3


def run(options: Namespace) -> None:
    home = _home(options)
    if options.forget_beacons:
        warn(forget_beacons())
    beacons, kept_note = own_beacons(named_sources(options.beacons), options)
    remarks: list[object] = [*beacons.skipped.kinds()]
    if home is None:
        for remark in [*remarks, *beacons.notes, kept_note] if options.keep_beacons else []:
            say(str(remark))
        return
    heard = None
    if options.heard:
        tables = TableOptions.checked(options.date_order, options.zone, dict(options.column), HEADINGS)
        heard = read_receptions(named_sources(options.heard), find_home(home), options.call or "", beacons, tables)
    plan = plan_beacons(
        home,
        band=options.band,
        height_km=options.height,
        max_hops=options.hops,
        include_off=options.include_off,
        watch_count=options.watch,
        beacons=replace(beacons, notes=(kept_note, *beacons.notes)) if kept_note else beacons,
        soundings=soundings_option(options),
        time_utc=options.time,
        month=options.month,
        horizon_deg=options.horizon,
        heard=heard,
        call=options.call,
    )
    write_map(options.map, plan)
    write_text(options.watch_csv, for_excel(watch_list_csv(plan)))
    write_text(options.chirp, chirp_csv(plan))
    if options.chirp:
        warn(CHIRP_WARNING)
    remarks += [*(heard.skipped.kinds() if heard else []), *plan.notes]
    if options.json:
        print_json(plan.to_dict())
    elif options.csv:
        print_csv(beacons_csv(plan))
        warn(*remarks)
    else:
        _print_for_people(plan, options.all)
        print_notes(remarks)


def _home(options: Namespace) -> str | None:
    """Return None if the command is only to keep or forget a list."""
    if options.place is not None and options.home is not None:
        raise InputError("give the home once: as PLACE, or with --home")
    home = options.home if options.place is None else options.place
    if home is None and not (options.keep_beacons or options.forget_beacons):
        raise InputError("give your home, as in `geo-es plan --home IO91wm`")
    return home


def _print_for_people(plan: PlanResult, everything: bool) -> None:
    say_verdict(plan_verdict(plan, None))
    print_table(watch_rows(plan))
    if warning := shared_frequency_words(plan):
        say(warning)
    if plan.receptions is not None:
        _print_heard(plan, everything)
    print()
    say(in_range_words(plan))
    if everything:
        print_table(beacon_rows(plan))
        print_table(site_rows(plan))
    elif plan.beacons or plan.ideal_sites:
        say("--all lists every beacon in range, and the ideal sites.")


def _print_heard(plan: PlanResult, everything: bool) -> None:
    print()
    say(heard_words(plan))
    for rows, title in ((heard_rows(plan), ""), (unlisted_rows(plan), "To add these, put them in a list of your own:")):
        print_table(rows if everything else rows[:_FEW_ROWS], title)
        if len(rows) > _FEW_ROWS and not everything:
            say(f"--all lists {len(rows) - _FEW_ROWS:,} more.")
    checkable = checkable_receptions(plan)
    for reception, beacon in checkable if everything else checkable[:_FEW_RECEPTIONS]:
        print()
        say(f"{reception.callsign} at {reception.time_utc}, through {reception.ionosonde_name}:")
        if reception.ionogram_url:
            say(f"  Ionograms: {reception.ionogram_url}")
        if "T" in reception.time_utc:
            ends = f"{plan.home.locator} {beacon.locator}"
            say(f"  geo-es path {ends} --freq {dial_mhz(beacon.freq_mhz)} --time {reception.time_utc[:16]} --fetch")
