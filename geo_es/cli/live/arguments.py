"""The grammar of `live` and `replay`."""

from argparse import ArgumentParser

from geo_es.cli.flags import PLACE_HELP, add_beacons, add_columns, add_date_order, add_formats, add_number, add_whole
from geo_es.model.limits import PORT, Quantity

DEFAULT_JOURNAL_LIMIT_MB = 200.0
_JOURNAL_LIMIT = Quantity("journal limit", "MB", 0.2, 2000)


def define_live(command: ArgumentParser) -> None:
    command.add_argument("--home", metavar="PLACE", help=f"{PLACE_HELP} (default: as set in your radio program)")
    _add_watching(command)
    sources = command.add_argument_group(
        "sources", "With none named, it listens to WSJT-X, JTDX or MSHV on this computer, by their settings."
    )
    sources.add_argument(
        "--wsjtx",
        nargs="?",
        const="",
        metavar="ADDRESS:PORT",
        help="WSJT-X, JTDX or MSHV over UDP, unicast or multicast (default: as set there, or 127.0.0.1:2237)",
    )
    sources.add_argument("--interface", metavar="ADDRESS", help="hear a multicast group from this network too")
    sources.add_argument("--follow", metavar="ALL.TXT", help="read this file as it grows")
    sources.add_argument("--pskreporter", nargs="?", const="", metavar="HOST:PORT", help="PSK Reporter, over MQTT")
    sources.add_argument("--cluster", metavar="HOST:PORT", help="a DX cluster, over telnet")
    sources.add_argument("--call", help="your call, for the cluster (default: as set in your radio program)")
    sources.add_argument(
        "--cluster-command",
        action="append",
        default=[],
        metavar="TEXT",
        help="send this after logging in; may be repeated",
    )
    sources.add_argument("--fetch", action="store_true", help="ask GIRO for readings from ionosondes that see a cloud")
    command.add_argument(
        "--notify",
        action="append",
        default=[],
        metavar="URL",
        help="send alerts to this Apprise URL; may be repeated, or given in GEO_ES_NOTIFY",
    )
    command.add_argument("--journal", metavar="FILE", help="where to keep what is heard (default: your data folder)")
    purpose = "the journal's largest size (default: %(default)g)"
    add_number(command, "--journal-limit", _JOURNAL_LIMIT, purpose, default=DEFAULT_JOURNAL_LIMIT_MB)
    command.add_argument("--copy-journal", metavar="FILE", help="only copy the journal, safely even while it is in use")
    command.add_argument("--no-page", action="store_true", help="do not serve the Live page")
    command.add_argument("--no-browser", action="store_true", help="serve the page, but do not open a browser")
    add_whole(command, "--port", PORT, "the page's port")
    command.add_argument("--json", action="store_true", help="print one JSON object a line")


def define_replay(command: ArgumentParser) -> None:
    command.add_argument("files", nargs="+", metavar="FILE", help="a log, a folder, or - for standard input")
    command.add_argument("--home", metavar="PLACE", required=True, help=PLACE_HELP)
    _add_watching(command)
    add_columns(command, "locator_b=Grid or freq=3")
    command.add_argument("--zone", help="for tables kept in local time: an offset such as +09:00, or Asia/Tokyo")
    add_formats(command)


def _add_watching(command: ArgumentParser) -> None:
    command.add_argument(
        "--band", action="append", default=[], help="such as 6m; may be repeated (default: 10 m to 2 m)"
    )
    command.add_argument("--calls", action="append", metavar="FILE", help="calls and locators to look up, as CALL3.TXT")
    add_beacons(command)
    add_date_order(command)
