"""A fetch, as the terminal shows it."""

from geo_es.analysis.soundings.fetching import Fetch
from geo_es.analysis.soundings.outcome import outcome_text
from geo_es.analysis.soundings.series import Soundings
from geo_es.cli.inputs import terminal_progress
from geo_es.cli.output import warn
from geo_es.radio.stations import FetchState


def announce(fetch: Fetch) -> None:
    if fetch.request_count > 1:
        warn(f"{fetch.forecast()} Ctrl-C stops it, and the same command then resumes.")


def run_fetch(fetch: Fetch, *, warn_of_failure: bool = True) -> Soundings:
    announce(fetch)
    with terminal_progress() as progress:
        fetched = fetch.run(progress)
    if warn_of_failure and any(each.state == FetchState.FAILED for each in fetched.fetches):
        warn(outcome_text(fetched.fetches))
    return fetched
