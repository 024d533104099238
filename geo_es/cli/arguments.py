"""The command line's grammar."""

import os
import re
import sys
from argparse import ArgumentParser, HelpFormatter, Namespace
from typing import Any, NoReturn

from geo_es import __version__
from geo_es.cli.flags import (
    PLACE_HELP,
    add_beacons,
    add_columns,
    add_date_order,
    add_formats,
    add_frequency,
    add_height,
    add_layer,
    add_matching,
    add_number,
    add_reading,
    add_whole,
    settle_typed_dates,
)
from geo_es.cli.live.arguments import define_live, define_replay
from geo_es.cli.wildcards import files_matching
from geo_es.errors import InputError, quote
from geo_es.model import limits

# argparse would take -34.3,149.9 for an option. A leading space stops that, and is trimmed later.
_NEGATIVE = re.compile(r"-(?:[\d.]|inf|nan)", re.IGNORECASE)


_PATH_EXAMPLE = "FN42 FM02 --freq 50.313 --time 2024-06-15T14:30"


class _Help(HelpFormatter):
    def _fill_text(self, text: str, width: int, indent: str) -> str:
        """Leave an example as it is, so that it can be copied."""
        return text if text.startswith("example:") else super()._fill_text(text, width, indent)


class _Parser(ArgumentParser):
    def __init__(self, example: str, **settings: Any) -> None:
        super().__init__(epilog=f"example:\n  geo-es {example}", formatter_class=_Help, **settings)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


def parse_arguments(arguments: list[str]) -> Namespace:
    if not arguments or (arguments[0].startswith("--") and arguments[0] not in ("--help", "--version")):
        arguments = ["app", *arguments]
    options, rest = build_parser().parse_known_args(
        [f" {word}" if _NEGATIVE.match(word) else word for word in arguments]
    )
    # argparse gives up on an optional place once a flag has come between the two.
    if options.command == "path" and options.b is None and rest and not rest[0].startswith("-"):
        options.b = rest.pop(0)
    if rest:
        raise InputError(f"unrecognized arguments: {' '.join(rest)} (see `geo-es {options.command} --help`)")
    settle_typed_dates(options)
    inputs = [
        found
        for key in ("files", "soundings", "beacons", "calls", "heard")
        for name in getattr(options, key, None) or ()
        for found in files_matching(name)
    ]
    for output in filter(
        None, (getattr(options, key, None) for key in ("map", "skipped", "chirp", "watch_csv", "ionogram", "write_up"))
    ):
        if os.path.realpath(output) in map(os.path.realpath, inputs):
            raise InputError(f"{quote(output)} is an input too, and would be overwritten")
    if getattr(options, "time", None) and getattr(options, "zone", None):
        print("--zone is only for tables. --time is UTC, unless it names a zone itself.", file=sys.stderr)
    return options


def build_parser() -> ArgumentParser:
    parser = _Parser(
        prog="geo-es",
        description="Sporadic-E paths, ionosonde views and MUFs. With no command, opens the page.",
        example=f"path {_PATH_EXAMPLE}",
    )
    parser.add_argument("--version", action="version", version=f"geo-es {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, define, purpose, example in (
        ("app", _app, "open the page", "--port 8600"),
        ("hop", _hop, "work out one hop from its distance or elevation", "--distance 1500 --freq 50.3"),
        ("path", _path, "work out a path, and which ionosondes see it", _PATH_EXAMPLE),
        (
            "check",
            _check,
            "check logs: which contacts reflected in an ionosonde's view?",
            "wsjtx_log.adi --home IO91wm",
        ),
        (
            "soundings",
            _soundings,
            "list ionosonde readings from files, or from GIRO, NICT or BoM",
            "--fetch DB049 --from 2024-06-15 --to 2024-06-16",
        ),
        ("cases", _cases, "list the cases in write-ups and saved casebooks", "my-case.html --csv"),
        ("plan", _plan, "choose beacons to monitor", "--home IO91wm --month 6"),
        ("opening", _opening, "say what a reported path means for you", "JO43hv IM98 --freq 98 --home IO91wm"),
        ("live", define_live, "watch the band, and alert when a cloud opens it from your home", "--home IO91wm"),
        ("replay", define_replay, "run the live engine over a log, by the log's clock", "ALL.TXT --home IO91wm"),
        ("services", add_formats, "ask GIRO, NICT and BoM a small question, and say which answer", "--json"),
    ):
        # No abbreviations: a flag added later could make one ambiguous, and break a script.
        define(
            commands.add_parser(
                name, help=purpose, description=purpose, allow_abbrev=False, example=f"{name} {example}"
            )
        )
    return parser


def _app(command: ArgumentParser) -> None:
    add_whole(command, "--port", limits.PORT, "default: the first free from 8501")
    command.add_argument("--host", metavar="ADDRESS", help="address to listen on (default: localhost only)")
    command.add_argument("--no-browser", action="store_true", help="do not open a browser")


def _hop(command: ArgumentParser) -> None:
    size = command.add_mutually_exclusive_group(required=True)
    add_number(size, "--distance", limits.DISTANCE, "ground length of the hop")
    add_number(size, "--elevation", limits.ELEVATION, "elevation of the ray")
    add_layer(command, command)
    add_formats(command)


def _path(command: ArgumentParser) -> None:
    command.add_argument(
        "a", metavar="PLACE", help=f"{PLACE_HELP}; or, alone and in quotes, a spot, a record or a sentence"
    )
    command.add_argument("b", metavar="PLACE", nargs="?", help="the other end")
    command.add_argument("--home", metavar="PLACE", help="your own place, for a record that lacks it")
    command.add_argument("--all", action="store_true", help="print every figure, the odds and the ionosondes")
    source = command.add_mutually_exclusive_group()
    add_layer(command, source)
    add_number(source, "--ftes", limits.FTES, "top frequency of the Es trace")
    add_number(command, "--gyro", limits.GYRO, "gyrofrequency for --ftes (default: the nearest ionosonde's)")
    add_whole(command, "--hops", limits.HOPS, "default: the fewest")
    command.add_argument("--time", metavar="UTC", help="time of the contact, such as 2009-01-02T23:04")
    add_matching(command, source)
    command.add_argument("--ionogram", metavar="OUT.png", help="fetch GIRO's ionogram nearest the contact, and save it")
    command.add_argument("--trace", metavar="flat|spread", help="how the Es trace looks on the ionogram")
    command.add_argument("--write-up", metavar="OUT.html", help="write the case up, as one page to keep or publish")
    add_formats(command, map_file=True)


def _check(command: ArgumentParser) -> None:
    command.add_argument("files", nargs="+", metavar="FILE", help="a log, a folder, or - for standard input")
    command.add_argument("--home", metavar="PLACE", help="the owner's place, for records that lack it")
    command.add_argument("--band", default="vhf", help="such as 6m, or all (default: 25 to 300 MHz)")
    command.add_argument("--all-modes", action="store_true", help="keep records that name tropo, EME and so on")
    add_columns(command, "locator_b=Grid or freq=3")
    command.add_argument("--no-lookup", action="store_true", help="skip calls with no locator, and do not look them up")
    command.add_argument("--calls", action="append", metavar="FILE", help="calls and locators to look up, as CALL3.TXT")
    add_beacons(command)
    command.add_argument("--all", action="store_true", help="list every contact, with all its figures")
    command.add_argument("--skipped", metavar="OUT.csv", help="write every skipped record to this file")
    add_height(command)
    add_matching(command, command.add_mutually_exclusive_group())
    add_formats(command, csv=True, map_file=True)


def _soundings(command: ArgumentParser) -> None:
    command.add_argument("files", nargs="*", metavar="FILE", help="a file of readings, or a folder or zip of them")
    command.add_argument("--fetch", metavar="CODE", help="ask GIRO, NICT or BoM for this ionosonde")
    command.add_argument("--from", dest="start", metavar="UTC", help="start of the period to fetch")
    command.add_argument("--to", dest="end", metavar="UTC", help="its end; a bare date means the whole day")
    add_columns(command, "foes=Es or time=2")
    add_reading(command)
    add_formats(command, csv=True)


def _cases(command: ArgumentParser) -> None:
    command.add_argument("files", nargs="+", metavar="FILE", help="a write-up, a casebook, or a folder of them")
    add_formats(command, csv=True)


def _plan(command: ArgumentParser) -> None:
    command.add_argument("place", nargs="?", metavar="PLACE", help=f"your home: {PLACE_HELP}")
    command.add_argument("--home", metavar="PLACE", help="the same, as the other commands take it")
    command.add_argument("--now", action="store_true", help="fetch the latest readings, and say which beacons are open")
    command.add_argument("--through", metavar="IONOSONDE", help="say from where each beacon reflects in its view")
    command.add_argument("--band", default="6m", help="such as 4m, or all (default: 6m)")
    add_height(command)
    add_whole(command, "--hops", limits.PLAN_HOPS, "1 (default), or 2 to add two-hop beacons", default=1)
    command.add_argument("--include-off", action="store_true", help="include beacons listed as off")
    size = "size of the watch list (default: %(default)s)"
    add_whole(command, "--watch", limits.WATCH_COUNT, size, default=limits.DEFAULT_WATCH_COUNT)
    month = "the month to plan for (default: this one, with a watch list for the whole year)"
    add_whole(command, "--month", limits.MONTH, month, metavar="1-12")
    add_number(command, "--horizon", limits.HORIZON, "the lowest elevation that you can work (default: 0)", default=0.0)
    command.add_argument("--all", action="store_true", help="list every beacon in range, and the ideal sites")
    command.add_argument("--watch-csv", metavar="OUT.csv", help="write the watch list")
    command.add_argument("--chirp", metavar="OUT.csv", help="write the watch list as CHIRP memories")
    add_beacons(command)
    command.add_argument(
        "--keep-beacons", action="store_true", help="keep the --beacons, for every command from now on"
    )
    command.add_argument("--forget-beacons", action="store_true", help="remove the list that was kept")
    heard = "what was heard: a journal, a skimmer's log, an RBN archive or your own table"
    command.add_argument("--heard", action="extend", nargs="+", metavar="FILE", help=heard)
    command.add_argument("--call", help="your call, which tells your skimmer from the others in --heard")
    command.add_argument("--fetch", action="store_true", help="fetch the readings that judge what was --heard")
    add_columns(command, "call_b=Beacon, for --heard")
    command.add_argument(
        "--soundings", action="append", metavar="FILE", help="readings, to say how often each beacon was open"
    )
    command.add_argument("--time", metavar="UTC", help="with --soundings: say which were open then")
    add_reading(command)
    add_formats(command, csv=True, map_file=True)


def _opening(command: ArgumentParser) -> None:
    command.add_argument("a", metavar="PLACE", help=f"one end of the reported path: {PLACE_HELP}")
    command.add_argument("b", metavar="PLACE", help="its other end")
    add_frequency(command, "frequency of the report", required=True)
    command.add_argument("--home", metavar="PLACE", help="your own place")
    add_height(command)
    add_beacons(command)
    add_date_order(command)
    add_formats(command, map_file=True)
