"""geo-es hop"""

from argparse import Namespace

from geo_es.analysis.hop.figures import analyse_hop
from geo_es.analysis.path.wording import mode_sentence, need_sentence
from geo_es.cli.output import print_json, print_notes, print_table, say
from geo_es.drawing.tables.rows import band_rows, figure_rows


def run(options: Namespace) -> None:
    hop = analyse_hop(
        distance_km=options.distance,
        elevation_deg=options.elevation,
        height_km=options.height,
        foes_mhz=options.foes,
        freq_mhz=options.freq,
        chord_km=options.chord,
    )
    if options.json:
        print_json(hop.to_dict())
        return
    say(
        mode_sentence(hop)
        or need_sentence(hop)
        or f"A hop of {hop.distance_km:.0f} km has a MUF of {hop.m_factor:.2f} times foEs."
    )
    print_table(figure_rows(hop), header=False)
    print_table(band_rows(hop))
    print_notes(hop.notes)
