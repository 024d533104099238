"""The grammar of `live` and `replay`."""

from argparse import ArgumentParser

from geo_es.cli.flags import PLACE_HELP


def define_live(command: ArgumentParser) -> None:
    command.add_argument("--home", metavar="PLACE", required=True, help=PLACE_HELP)


def define_replay(command: ArgumentParser) -> None:
    command.add_argument("files", nargs="+", metavar="FILE", help="a log, a folder, or - for standard input")
    command.add_argument("--home", metavar="PLACE", required=True, help=PLACE_HELP)
