"""A live source's state in the user's words, for the page and the listener's window alike."""

from geo_es.services.feeds.feed import DOWN, SILENT, UP, WAITING, SourceStatus

_NAMES = {
    "wsjtx": "The radio program",
    "follow": "ALL.TXT",
    "pskreporter": "PSK Reporter",
    "cluster": "The cluster",
    "journal": "The journal",
}
_TROUBLES, _UNANSWERED = {SILENT: "is silent", DOWN: "is down"}, "has not answered yet"
_TUNE = "Tune your radio to a band that is watched, and check that its program decodes."
_REMEDIES = {
    ("wsjtx", WAITING): (
        "Start WSJT-X, JTDX or MSHV. If it is running, set its UDP server to that address: "
        "in WSJT-X and JTDX, under File, Settings, Reporting."
    ),
    ("follow", WAITING): "Start your radio program, and let it decode.",
    ("wsjtx", SILENT): _TUNE,
    ("follow", SILENT): _TUNE,
}


def source_name(source: str) -> str:
    return _NAMES.get(source, source)


def state_in_brief(status: SourceStatus) -> str:
    """For a source that is not up."""
    return f"{source_name(status['source'])} {_TROUBLES.get(status['state'], _UNANSWERED)}."


def state_in_full(status: SourceStatus) -> str:
    """A source that works is told by what it does, as in 'Reading ALL.TXT'."""
    name, detail = source_name(status["source"]), status["detail"]
    if not detail:
        return state_in_brief(status)
    if status["state"] == UP:
        return f"{detail[0].upper()}{detail[1:]}."
    return f"{name}{' is down' if status['state'] == DOWN else ''}: {detail}."


def remedy(status: SourceStatus) -> str:
    """Return what the user can do, where the source's own words do not say."""
    return _REMEDIES.get((status["source"], status["state"]), "")
