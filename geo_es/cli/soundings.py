"""geo-es soundings"""

from argparse import Namespace

from geo_es.cli.inputs import load_soundings, terminal_progress
from geo_es.cli.output import print_csv, print_json, print_notes, print_table, say, warn
from geo_es.drawing.exports.spreadsheet import rows_csv
from geo_es.errors import InputError


def run(options: Namespace) -> None:
    if options.files and not (options.fetch or options.start or options.end):
        soundings = load_soundings(options.files, options, dict(options.column))
    elif options.fetch and options.start and options.end and not options.files:
        from geo_es.analysis.soundings.fetching import fetch_for_period, fetch_soundings
        from geo_es.cli.fetching import announce

        announce(fetch_for_period(options.fetch, options.start, options.end)[0])
        with terminal_progress() as progress:
            soundings = fetch_soundings(options.fetch, options.start, options.end, progress=progress)
    else:
        raise InputError("give either files, or --fetch CODE with both --from and --to")
    if options.json:
        print_json(soundings.to_dict())
        return
    rows = [sounding.to_dict() for sounding in soundings.soundings]
    remarks = [*soundings.skipped.kinds(), *soundings.notes]
    if options.csv:
        print_csv(rows_csv(rows))
        warn(*remarks)
        return
    say(soundings.summary)
    print_table(
        [
            {
                "Ionosonde": row["ionosonde"],
                "Time": row["time_utc"],
                "foEs MHz": row["foes_mhz"] if row["es_seen"] else "no Es",
                "h'Es km": row["height_km"],
                "fbEs MHz": row["fbes_mhz"],
                "Qualifier": row["qualifier"],
            }
            for row in rows
        ]
    )
    print_notes(remarks)
