"""The flags that several commands share."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from typing import Any

from geo_es.errors import InputError, quote
from geo_es.model import limits
from geo_es.readers.values.dates import DATE_ORDERS
from geo_es.readers.values.typed import typed_frequency_mhz

PLACE_HELP = "a locator, a town, a station's code or name, or lat,lon"


def add_height(command: ArgumentParser) -> None:
    add_number(command, "--height", limits.HEIGHT, "Es height (default: %(default)g)", default=limits.DEFAULT_HEIGHT_KM)


def add_layer(command: ArgumentParser, foes_group: Any) -> None:
    add_height(command)
    add_frequency(command, "operating frequency")
    add_number(
        command, "--chord", limits.CHORD, "distance between the facets of a chordal hop (default: 0)", default=0.0
    )
    add_number(foes_group, "--foes", limits.FOES, "critical frequency of the layer")


def add_matching(command: ArgumentParser, source_group: Any) -> None:
    source_group.add_argument(
        "--soundings",
        action="append",
        metavar="FILE",
        help="ionosonde readings: a file, folder or zip; may be repeated",
    )
    source_group.add_argument(
        "--fetch", action="store_true", help="ask GIRO, NICT or BoM for the readings that are needed"
    )
    add_number(
        command,
        "--max-gap",
        limits.MAX_GAP,
        "longest time to a sounding (default: %(default)g)",
        default=limits.DEFAULT_MAX_GAP_MIN,
    )
    add_reading(command)


def add_reading(command: ArgumentParser) -> None:
    command.add_argument("--ionosonde", metavar="CODE", help="for soundings whose file names none")
    command.add_argument("--zone", help="for tables kept in local time: an offset such as +09:00, or Asia/Tokyo")
    add_date_order(command)


def add_columns(command: ArgumentParser, example: str) -> None:
    purpose = f"correct a table's columns, as in {example}"
    command.add_argument("--column", type=_column, action="append", default=[], metavar="FIELD=COLUMN", help=purpose)


def add_date_order(command: ArgumentParser) -> None:
    command.add_argument("--date-order", choices=DATE_ORDERS, help="for dates such as 03/04/2024, typed or in tables")


def settle_typed_dates(options: Namespace) -> None:
    """Respell the times that were typed, if --date-order says how to read them."""
    typed = [name for name in ("time", "start", "end") if getattr(options, name, None)]
    if typed and getattr(options, "date_order", None):
        from geo_es.radio.times import iso_utc
        from geo_es.readers.values.times import parse_utc

        for name in typed:
            time_s, has_clock = parse_utc(getattr(options, name), options.date_order)
            setattr(options, name, iso_utc(time_s) if has_clock else iso_utc(time_s).partition("T")[0])


def add_beacons(command: ArgumentParser) -> None:
    command.add_argument("--beacons", action="append", metavar="FILE", help="your own list, added to ours")
    command.add_argument("--replace-beacons", action="store_true", help="use only your list")


def add_formats(command: ArgumentParser, *, csv: bool = False, map_file: bool = False) -> None:
    formats = command.add_mutually_exclusive_group()
    formats.add_argument("--json", action="store_true", help="print one JSON object")
    if csv:
        formats.add_argument("--csv", action="store_true", help="print CSV")
    if map_file:
        command.add_argument("--map", metavar="OUT.html", help="write a map: .html, .geojson or .kml")


def add_frequency(command: ArgumentParser, purpose: str, **more: Any) -> None:
    command.add_argument("--freq", type=_checked(typed_frequency_mhz), metavar="MHZ", help=purpose, **more)


def add_number(group: Any, flag: str, quantity: limits.Quantity, purpose: str, **more: Any) -> None:
    unit = quantity.unit.upper()[:3]
    group.add_argument(flag, type=_checked(quantity.check), metavar=unit, help=purpose, **more)


def add_whole(command: ArgumentParser, flag: str, quantity: limits.Quantity, purpose: str, **more: Any) -> None:
    more.setdefault("metavar", "N")
    command.add_argument(flag, type=_checked(quantity.whole), help=purpose, **more)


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
