"""A fetch from GIRO, as the terminal shows it."""

from geo_es.analysis.soundings.fetching import Fetch
from geo_es.analysis.soundings.series import Soundings
from geo_es.cli.inputs import terminal_progress
from geo_es.cli.output import warn


def announce(fetch: Fetch) -> None:
    if len(fetch.windows) > 1:
        warn(f"{fetch.forecast()} Ctrl-C stops it, and the same command then resumes.")


def run_fetch(fetch: Fetch) -> Soundings:
    announce(fetch)
    with terminal_progress() as progress:
        return fetch.run(progress)
