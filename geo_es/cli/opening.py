"""geo-es opening"""

from argparse import Namespace

from geo_es.analysis.opening.analyse import analyse_opening
from geo_es.analysis.opening.wording import opening_verdict
from geo_es.cli.inputs import beacons_option
from geo_es.cli.output import print_json, print_notes, print_table, say_verdict, write_map
from geo_es.drawing.tables.planning import opening_rows, ring_rows, target_beacon_rows


def run(options: Namespace) -> None:
    beacons = beacons_option(options)
    opening = analyse_opening(
        options.a, options.b, options.freq, home=options.home, height_km=options.height, beacons=beacons
    )
    write_map(options.map, opening)
    if options.json:
        print_json(opening.to_dict())
        return
    say_verdict(opening_verdict(opening))
    print_table(opening_rows(opening), header=False)
    print_table(ring_rows(opening))
    print_table(target_beacon_rows(opening.from_home) if opening.from_home else [])
    print_notes(opening.notes)
