"""geo-es cases"""

from argparse import Namespace

from geo_es.analysis.cases.files import cases_in
from geo_es.analysis.cases.wording import NO_RATE, cases_sentence
from geo_es.cli.inputs import named_sources
from geo_es.cli.output import print_csv, print_json, print_notes, print_table, say, warn
from geo_es.drawing.exports.spreadsheet import rows_csv
from geo_es.drawing.tables.cases import case_cells, count_rows
from geo_es.records.skips import SkipList
from geo_es.wording import counted


def run(options: Namespace) -> None:
    skipped = SkipList()
    rows = [row for _, row in cases_in(named_sources(options.files), skipped)]
    if options.json:
        print_json({"cases": map(vars, rows), "skipped": [record._asdict() for record in skipped]})
    elif options.csv:
        print_csv(rows_csv([vars(row) for row in rows]))
        warn(*skipped.kinds())
    else:
        say(f"{counted(len(rows), 'case')}. {cases_sentence(rows)}")
        print_table([case_cells(row) for row in rows])
        print_table(count_rows(rows) if len(rows) > 1 else [])
        print_notes([NO_RATE * (len(rows) > 1), *skipped.kinds()])
