"""geo-es services"""

from argparse import Namespace

from geo_es.cli.output import print_json, say
from geo_es.radio.stations import FetchState
from geo_es.services.probes import probe_services

_WORDS = {
    FetchState.OK: "answers",
    FetchState.NO_DATA: "answers, but without the data that it should have",
    FetchState.FAILED: "failed",
}


def run(options: Namespace) -> None:
    if options.json:
        print_json({"services": [probe._asdict() for probe in probe_services()]})
        return
    for probe in probe_services():
        cause = f": {probe.cause}" if probe.cause else ""
        say(f"{probe.service} {probe.asked_for} ({probe.host}): {_WORDS[probe.state]}{cause}.")
