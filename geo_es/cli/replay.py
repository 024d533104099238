"""geo-es replay"""

from argparse import Namespace

from geo_es.analysis.live.replay import replay_log
from geo_es.cli.inputs import beacons_option, named_sources, terminal_progress
from geo_es.cli.output import print_json, print_notes, say
from geo_es.drawing.tables.live import alert_line
from geo_es.readers.logs.tables.columns import HEADINGS
from geo_es.readers.tables.schema import TableOptions


def run(options: Namespace) -> None:
    tables = TableOptions.checked(options.date_order, options.zone, dict(options.column), HEADINGS)
    with terminal_progress() as progress:
        replay = replay_log(
            named_sources(options.files),
            options.home,
            bands=options.band,
            beacons=beacons_option(options),
            calls=named_sources(options.calls) if options.calls else None,
            tables=tables,
            progress=progress,
        )
    if options.json:
        print_json(replay.to_dict())
        return
    say(replay.verdict)
    for alert in replay.alerts:
        say(alert_line(alert))
    print_notes(replay.notes)
