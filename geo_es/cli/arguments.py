"""The command line's grammar."""

import os
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from typing import Any, NoReturn

from geo_es import __version__
from geo_es.errors import InputError, quote
from geo_es.model import limits
from geo_es.readers.values.dates import DATE_ORDERS

_PLACE = "a locator, a station's code or name, or lat,lon"
_PORT = limits.Quantity("port", "", 1, 65_535)
# argparse would take -34.3,149.9 for an option. A leading space stops that, and is trimmed later.
_NEGATIVE = re.compile(r"-(?:[\d.]|inf|nan)", re.IGNORECASE)


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see `{self.prog} --help`)")


def parse_arguments(arguments: list[str]) -> Namespace:
    if not arguments or (arguments[0].startswith("--") and arguments[0] not in ("--help", "--version")):
        arguments = ["app", *arguments]
    options = build_parser().parse_args([f" {word}" if _NEGATIVE.match(word) else word for word in arguments])
    inputs = [name for key in ("files", "soundings", "beacons", "calls") for name in getattr(options, key, None) or ()]
    for output in filter(None, (getattr(options, key, None) for key in ("map", "skipped", "chirp", "watch_csv"))):
        if os.path.realpath(output) in map(os.path.realpath, inputs):
            raise InputError(f"{quote(output)} is an input too, and would be overwritten")
    return options


def build_parser() -> ArgumentParser:
    parser = _Parser(
        prog="geo-es", description="Sporadic-E paths, ionosonde views and MUFs. With no command, opens the page."
    )
    parser.add_argument("--version", action="version", version=f"geo-es {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, purpose, define in (
        ("app", "open the page", _app),
        ("hop", "work out one hop from its distance or elevation", _hop),
        ("path", "work out a path, and which ionosondes see it", _path),
        ("check", "check logs: which contacts reflected in an ionosonde's view?", _check),
        ("soundings", "list ionosonde readings from files or from GIRO", _soundings),
        ("plan", "choose beacons to monitor", _plan),
        ("opening", "say what a reported path means for you", _opening),
    ):
        # No abbreviations: a flag added later could make one ambiguous, and break a script.
        define(commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False))
    return parser


def _app(command: ArgumentParser) -> None:
    command.add_argument("--port", type=_checked(_PORT.whole), metavar="N", help="default: the first free from 8501")
    command.add_argument("--host", metavar="ADDRESS", help="address to listen on (default: localhost only)")
    command.add_argument("--no-browser", action="store_true", help="do not open a browser")


def _hop(command: ArgumentParser) -> None:
    size = command.add_mutually_exclusive_group(required=True)
    _number(size, "--distance", limits.DISTANCE, "ground length of the hop")
    _number(size, "--elevation", limits.ELEVATION, "elevation of the ray")
    _layer(command, command)
    _formats(command)


def _path(command: ArgumentParser) -> None:
    command.add_argument("a", metavar="PLACE", help=_PLACE)
    command.add_argument("b", metavar="PLACE", help="the other end")
    source = command.add_mutually_exclusive_group()
    _layer(command, source)
    _number(source, "--ftes", limits.FTES, "top frequency of the Es trace")
    _number(command, "--gyro", limits.GYRO, "gyrofrequency for --ftes (default: the nearest ionosonde's)")
    command.add_argument("--hops", type=_checked(limits.HOPS.whole), metavar="N", help="default: the fewest")
    command.add_argument("--time", metavar="UTC", help="time of the contact, such as 2009-01-02T23:04")
    _matching(command, source)
    _formats(command, map_file=True)


def _check(command: ArgumentParser) -> None:
    command.add_argument("files", nargs="+", metavar="FILE", help="a log, a folder, or - for standard input")
    command.add_argument("--home", metavar="PLACE", help="the owner's place, for records that lack it")
    command.add_argument("--band", default="vhf", help="such as 6m, or all (default: 25 to 300 MHz)")
    command.add_argument("--all-modes", action="store_true", help="keep records that name tropo, EME and so on")
    _columns(command, "locator_b=Grid or freq=3")
    command.add_argument("--no-lookup", action="store_true", help="skip calls with no locator, and do not look them up")
    command.add_argument("--calls", action="append", metavar="FILE", help="calls and locators to look up, as CALL3.TXT")
    _beacons(command)
    command.add_argument("--skipped", metavar="OUT.csv", help="write every skipped record to this file")
    _height(command)
    _matching(command, command.add_mutually_exclusive_group())
    _formats(command, csv=True, map_file=True)


def _soundings(command: ArgumentParser) -> None:
    command.add_argument("files", nargs="*", metavar="FILE", help="a file of readings, or a folder or zip of them")
    command.add_argument("--fetch", metavar="CODE", help="ask GIRO for this ionosonde")
    command.add_argument("--from", dest="start", metavar="UTC", help="start of the period to fetch")
    command.add_argument("--to", dest="end", metavar="UTC", help="its end; a bare date means the whole day")
    _columns(command, "foes=Es or time=2")
    _reading(command)
    _formats(command, csv=True)


def _plan(command: ArgumentParser) -> None:
    command.add_argument("home", metavar="PLACE", help=_PLACE)
    command.add_argument("--band", default="6m", help="such as 4m, or all (default: 6m)")
    _height(command)
    command.add_argument(
        "--hops",
        type=_checked(limits.PLAN_HOPS.whole),
        default=1,
        metavar="N",
        help="1 (default), or 2 to add two-hop beacons",
    )
    command.add_argument("--include-off", action="store_true", help="include beacons listed as off")
    command.add_argument(
        "--watch",
        type=_checked(limits.WATCH_COUNT.whole),
        default=limits.DEFAULT_WATCH_COUNT,
        metavar="N",
        help="size of the watch list (default: %(default)s)",
    )
    month = "the month to plan for (default: each beacon's best)"
    command.add_argument("--month", type=_checked(limits.MONTH.whole), metavar="1-12", help=month)
    _number(command, "--horizon", limits.HORIZON, "the lowest elevation that you can work (default: 0)", default=0.0)
    command.add_argument("--all", action="store_true", help="list every beacon in range, and the ideal sites")
    command.add_argument("--watch-csv", metavar="OUT.csv", help="write the watch list")
    command.add_argument("--chirp", metavar="OUT.csv", help="write the watch list as CHIRP memories")
    _beacons(command)
    command.add_argument(
        "--soundings", action="append", metavar="FILE", help="readings, to say how often each beacon was open"
    )
    command.add_argument("--time", metavar="UTC", help="with --soundings: say which were open then")
    _reading(command)
    _formats(command, csv=True, map_file=True)


def _opening(command: ArgumentParser) -> None:
    command.add_argument("a", metavar="PLACE", help=f"one end of the reported path: {_PLACE}")
    command.add_argument("b", metavar="PLACE", help="its other end")
    _number(command, "--freq", limits.FREQUENCY, "frequency of the report", required=True)
    command.add_argument("--home", metavar="PLACE", help="your own place")
    _height(command)
    _beacons(command)
    _date_order(command)
    _formats(command, map_file=True)


def _height(command: ArgumentParser) -> None:
    _number(command, "--height", limits.HEIGHT, "Es height (default: %(default)g)", default=limits.DEFAULT_HEIGHT_KM)


def _layer(command: ArgumentParser, foes_group: Any) -> None:
    _height(command)
    _number(command, "--freq", limits.FREQUENCY, "operating frequency")
    _number(command, "--chord", limits.CHORD, "distance between the facets of a chordal hop (default: 0)", default=0.0)
    _number(foes_group, "--foes", limits.FOES, "critical frequency of the layer")


def _matching(command: ArgumentParser, source_group: Any) -> None:
    source_group.add_argument(
        "--soundings",
        action="append",
        metavar="FILE",
        help="ionosonde readings: a file, folder or zip; may be repeated",
    )
    source_group.add_argument("--fetch", action="store_true", help="ask GIRO for the readings that are needed")
    _number(
        command,
        "--max-gap",
        limits.MAX_GAP,
        "longest time to a sounding (default: %(default)g)",
        default=limits.DEFAULT_MAX_GAP_MIN,
    )
    _reading(command)


def _reading(command: ArgumentParser) -> None:
    command.add_argument("--ionosonde", metavar="CODE", help="for soundings whose file names none")
    command.add_argument("--zone", help="for tables kept in local time: an offset such as +09:00, or Asia/Tokyo")
    _date_order(command)


def _columns(command: ArgumentParser, example: str) -> None:
    purpose = f"correct a table's columns, as in {example}"
    command.add_argument("--column", type=_column, action="append", default=[], metavar="FIELD=COLUMN", help=purpose)


def _date_order(command: ArgumentParser) -> None:
    command.add_argument("--date-order", choices=DATE_ORDERS, help="for tables with dates such as 03/04/2024")


def _beacons(command: ArgumentParser) -> None:
    command.add_argument("--beacons", action="append", metavar="FILE", help="your own list, added to ours")
    command.add_argument("--replace-beacons", action="store_true", help="use only your list")


def _formats(command: ArgumentParser, *, csv: bool = False, map_file: bool = False) -> None:
    formats = command.add_mutually_exclusive_group()
    formats.add_argument("--json", action="store_true", help="print one JSON object")
    if csv:
        formats.add_argument("--csv", action="store_true", help="print CSV")
    if map_file:
        command.add_argument("--map", metavar="OUT.html", help="write a map: .html, .geojson or .kml")


def _number(group: Any, flag: str, quantity: limits.Quantity, purpose: str, **more: Any) -> None:
    unit = quantity.unit.upper()[:3]
    group.add_argument(flag, type=_checked(quantity.check), metavar=unit, help=purpose, **more)


def _checked(check: Callable[[str], float]) -> Callable[[str], float]:
    def convert(text: str) -> float:
        try:
            return check(text.strip())
        except InputError as fault:
            raise ArgumentTypeError(str(fault)) from None

    return convert


def _column(text: str) -> tuple[str, str]:
    name, equals, column = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"{quote(text)} is not FIELD=COLUMN")
    return name.strip().lower(), column.strip()
