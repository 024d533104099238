"""geo-es plan"""

from argparse import Namespace
from dataclasses import replace
from functools import partial

from geo_es.analysis.plan.judging import days_lacking
from geo_es.analysis.plan.kinds import count_kinds, kinds_verdict
from geo_es.analysis.plan.latest import with_latest
from geo_es.analysis.plan.planner import plan_beacons
from geo_es.analysis.plan.receptions import read_receptions
from geo_es.analysis.plan.result import PlanResult
from geo_es.analysis.plan.tuning import dial_mhz
from geo_es.analysis.plan.wording import heard_words, in_range_words, plan_verdict, shared_frequency_words
from geo_es.analysis.soundings.series import Soundings
from geo_es.cli.inputs import named_sources, soundings_option, terminal_progress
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
from geo_es.drawing.exports.spreadsheet import CHIRP_WARNING, beacons_csv, chirp_csv, rows_csv, watch_list_csv
from geo_es.drawing.tables.heard import heard_rows, kind_rows, reading_words, unlisted_rows, worth_a_look
from geo_es.drawing.tables.now import open_rows, reading_rows
from geo_es.drawing.tables.pairs import pair_rows
from geo_es.drawing.tables.planning import beacon_rows, site_rows, watch_rows
from geo_es.drawing.tables.rows import Rows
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
    if home is None and options.through is None:
        for remark in [*remarks, *beacons.notes, kept_note] if options.keep_beacons else []:
            say(str(remark))
        return
    heard = None
    if home is not None and options.heard:
        tables = TableOptions.checked(options.date_order, options.zone, dict(options.column), HEADINGS)
        heard = read_receptions(named_sources(options.heard), find_home(home), options.call or "", beacons, tables)
    soundings = soundings_option(options)
    plan_with = partial(
        plan_beacons,
        home,
        band=options.band,
        height_km=options.height,
        max_hops=options.hops,
        include_off=options.include_off,
        watch_count=options.watch,
        beacons=replace(beacons, notes=(kept_note, *beacons.notes)) if kept_note else beacons,
        month=options.month,
        horizon_deg=options.horizon,
        heard=heard,
        call=options.call,
    )
    if options.fetch:
        soundings = with_latest(soundings, [_fetched_for(plan_with(soundings=soundings))])
    with terminal_progress() as progress:
        plan = plan_with(
            soundings=soundings, time_utc=options.time, now=options.now, through=options.through, progress=progress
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
        print_csv(beacons_csv(plan) if plan.pairs is None else rows_csv(pair_rows(plan.pairs)))
        warn(*remarks)
    else:
        _print_for_people(plan, options.all)
        print_notes(remarks)


def _fetched_for(plan: PlanResult) -> Soundings:
    from geo_es.analysis.soundings.fetching import Fetch  # slow to import, and most plans fetch nothing
    from geo_es.cli.fetching import run_fetch

    return run_fetch(Fetch(days_lacking(plan), controls=False))


def _home(options: Namespace) -> str | None:
    """Return None if the command is only to keep or forget a list, or to plan from an ionosonde."""
    if options.place is not None and options.home is not None:
        raise InputError("give the home once: as PLACE, or with --home")
    home = options.home if options.place is None else options.place
    if options.fetch and not options.heard:
        raise InputError("--fetch gets the readings for what was --heard. For the latest readings, give --now")
    needs_home = options.now or options.heard or options.watch_csv or options.chirp
    can_do_without = options.keep_beacons or options.forget_beacons or (options.through is not None and not needs_home)
    if home is None and not can_do_without:
        raise InputError("give your home, as in `geo-es plan --home IO91wm`")
    return home


def _print_for_people(plan: PlanResult, everything: bool) -> None:
    say_verdict(plan_verdict(plan, None))
    if plan.pairs is not None:
        _print_some(pair_rows(plan.pairs), everything)
        return
    if plan.now:
        _print_some(open_rows(plan, plan.now), everything)
        print_table(reading_rows(plan.now))
    if everything or not (plan.now and plan.now.open):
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


def _print_some(rows: Rows, everything: bool, title: str = "") -> None:
    print_table(rows if everything else rows[:_FEW_ROWS], title)
    if len(rows) > _FEW_ROWS and not everything:
        say(f"--all lists {len(rows) - _FEW_ROWS:,} more.")


def _print_heard(plan: PlanResult, everything: bool) -> None:
    print()
    say(heard_words(plan))
    _print_some(heard_rows(plan), everything)
    _print_some(unlisted_rows(plan), everything, "To add these, put them in a list of your own:")
    if plan.not_heard or any(each.conclusion for each in plan.listened()):
        kinds = count_kinds(plan.listened())
        print()
        say_verdict(kinds_verdict(kinds))
        _print_some(kind_rows(kinds), everything)
    can_be_judged = any(each.ionosonde and "T" in each.time_utc and not each.conclusion for each in plan.listened())
    if can_be_judged and not plan.fetches:
        say("--fetch gets the readings, and gives each its conclusion.")
    checkable = worth_a_look(plan, plan.receptions or [])
    for reception, beacon in checkable if everything else checkable[:_FEW_RECEPTIONS]:
        print()
        say(f"{reception.callsign} at {reception.time_utc}, through {reception.ionosonde_name}:")
        if reading := reading_words(reception, beacon):
            say(f"  {reading}")
        if reception.ionogram_url:
            say(f"  Ionograms: {reception.ionogram_url}")
        if "T" in reception.time_utc:
            ends = (
                f"{plan.home.locator if reception.heard_at == plan.home.text else reception.heard_at} {beacon.locator}"
            )
            say(f"  geo-es path {ends} --freq {dial_mhz(beacon.freq_mhz)} --time {reception.time_utc[:16]} --fetch")
