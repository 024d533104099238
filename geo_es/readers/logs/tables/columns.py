"""Which column of a log's table is which: by its heading, and failing that by what it holds."""

import re
from itertools import product

from geo_es.earth.coordinates import looks_like_coordinates
from geo_es.earth.locator import is_locator
from geo_es.errors import quote
from geo_es.messages import Note
from geo_es.radio.callsigns import is_call, plain_zeros, split_call
from geo_es.readers.logs.spots.cluster import looks_like_cluster
from geo_es.readers.logs.tables.column_types import ColumnType, column_type, heading_words
from geo_es.readers.tables.headings import TIME_HEADINGS, is_utc, match_headings, plain_heading
from geo_es.readers.tables.table import Table
from geo_es.readers.tables.times.columns import zone_words
from geo_es.readers.tables.times.zones import zone_in_heading
from geo_es.readers.values.reports import is_report
from geo_es.readers.values.times import holds_date

_END_A = "a my own home rx r receiver reporter spotter de listener skimmer from 1"
_END_B = "b tx sender transmitter dx spotted their his other remote to 2"
_MINE = "by mi mein eigener eigenes mon mio meu moj mijn мой свой 自局"
_LOCATOR = "place locator gridsquare grid loc wwl qthlocator qthloc qra maidenhead"
_TOWN = "qth town city location ort"
_CALL, _LAT, _LON = "call callsign sign", "lat latitude", "lon long lng longitude"
# These hold a place only if their cells say so.
_VAGUE = ("from", "to", "home", "coordinates", "coords", "position")


def _of_end(ends: str, things: str) -> str:
    """Return the headings that name one end's thing, with the two words in either order."""
    return " ".join(f"{end}{thing} {thing}{end}" for thing, end in product(things.split(), ends.split()))


HEADINGS = {
    "locator_a": f"{_of_end(_END_A, _LOCATOR)} from home",
    "locator_b": f"{_of_end(_END_B, _LOCATOR)} {_LOCATOR.removeprefix('place ')} to coordinates coords position",
    "call_a": f"stationcallsign {_of_end(_END_A, _CALL)} reporter receiver spotter skimmer de operator",
    "call_b": f"{_of_end(_END_B, _CALL)} call callsign sender dx spotted beacon station program programme",
    **TIME_HEADINGS,
    "freq": "freq frequency qrg mhz khz hz frequenz txfreq freqtx rxfreq freqrx",
    "band": "band",
    "mode": "submode txmode mode",
    "propagation": "propmode propagation propagationmode prop propa",
    "report": "rstsent sentrst rsts rsttx reportsent sentreport rst rs report rprt rapport signalreport signal sent",
    "snr": "snr snrdb db signaldb",
    "lat_a": _of_end(_END_A, _LAT),
    "lon_a": _of_end(_END_A, _LON),
    "lat_b": f"{_of_end(_END_B, _LAT)} {_LAT}",
    "lon_b": f"{_of_end(_END_B, _LON)} {_LON}",
    "town_a": _of_end(_END_A, _TOWN),
    "town_b": f"{_of_end(_END_B, _TOWN)} {_TOWN} place",
    "comment": "info comment comments obs remarks message",
}
FIELD_LABELS = {
    "locator_b": "Other station's locator",
    "call_b": "Other call",
    "locator_a": "Own or receiver's locator",
    "call_a": "Own call",
    "date": "Date",
    "time": "Time",
    "freq": "Frequency",
    "band": "Band",
    "propagation": "Propagation mode",
    "report": "Signal report",
    "town_b": "Other station's town",
    "lat_b": "Other latitude",
    "lon_b": "Other longitude",
    "lat_a": "Own latitude",
    "lon_a": "Own longitude",
}
# The keys of PSK Reporter's live feed are too short to trust one by one.
_FEED_KEYS = {
    "call_b": "sc",
    "locator_b": "sl",
    "call_a": "rc",
    "locator_a": "rl",
    "freq": "f",
    "time": "t",
    "mode": "md",
}
_names_a_listener = re.compile(r"receiver|reporter|listener|rx|rc$|sender|transmitter|tx|beacon|program").match
_TOLD_OF = {"locator": "a locator", "freq": "a frequency", "band": "a band", "propagation": "a propagation mode"}
_MOST_TOLD_OF = 5


def is_rbn_archive(table: Table) -> bool:
    return {"callsign", "de_pfx", "dx"} <= {heading.lower() for heading in table.header}


def holds_spots(table: Table) -> bool:
    """Say whether end A is one of a network's spotters, and so need not be the user."""
    receivers = plain_heading(table.column_names()[table.columns["call_a"]]) if "call_a" in table.columns else ""
    return "comment" in table.columns or is_rbn_archive(table) or receivers.startswith(("spotter", "skimmer", "de"))


def holds_receptions(table: Table) -> bool:
    """Say whether the calls' headings speak of listening, and not of contacts."""
    names = table.column_names()
    headings = (names[at].rpartition(".")[2] for field, at in table.columns.items() if field.startswith("call"))
    return any(_names_a_listener(plain_heading(heading)) for heading in headings)


def can_be_placed(table: Table) -> bool:
    """Say whether the rows give the other station's place, or a dated call to look up."""
    fields = table.columns.keys()
    if "locator_b" in fields or fields >= {"lat_b", "lon_b"} or "comment" in fields:
        return True
    if not fields & {"call_b", "town_b"} or not fields & {"date", "time", "year", "freq", "band"}:
        return False
    # An ionosonde's code has the shape of a call.
    is_of_soundings = re.search(r"\bf[otx]es", " ".join(table.header), re.IGNORECASE)
    return not is_of_soundings and ("town_b" in fields or table.mostly(table.columns["call_b"], _holds_call))


def _holds_call(cell: str) -> bool:
    return bool(is_call(split_call(plain_zeros(cell))[0].upper()))


def guess_from_cells(table: Table) -> None:
    """Overrule, and fill in for, what the headings say."""
    keys = [heading.rpartition(".")[2] for heading in table.header]  # a recorded message has them as payload.sc
    if is_rbn_archive(table):
        table.place("call_a", table.find("callsign"))
        table.place("call_b", table.find("dx"))
    elif set(_FEED_KEYS.values()) <= set(keys):
        table.columns = {name: keys.index(key) for name, key in (_FEED_KEYS | {"snr": "rp"}).items() if key in keys}
    elif any(re.fullmatch(r"(?:call|lat|lon|loc|grid)\D*0", plain_heading(heading)) for heading in table.header):
        from_one = [re.sub(r"[01]$", lambda digit: str(int(digit[0]) + 1), heading) for heading in table.header]
        table.columns = match_headings(from_one, HEADINGS)
    named = dict(table.columns)
    for name, at in list(table.columns.items()):
        if name.startswith("town") or _cells_deny(table, name, at):
            del table.columns[name]
    _guess_ends(table, "call")
    _guess_ends(table, "locator")
    comment = table.columns.get("comment")
    # Only in a list of spots does a comment give the path; elsewhere it may speak of anything.
    if comment is not None and ("locator_b" in table.columns or not _comment_has_spots(table, comment)):
        del table.columns["comment"]
    # A town is rough, so it serves only where the table has nothing better.
    for end in "ab":
        at = named.get(f"town_{end}", -1)
        if at in table.unused_columns() and not table.columns.keys() & {f"locator_{end}", f"lat_{end}", "comment"}:
            table.place(f"town_{end}", at)
    for name in ("date", "time", "freq", "band", "propagation"):
        fitting = _spare_columns(table, name) if _is_wanted(table, name) else []
        if fitting:
            table.place(name, fitting[0])
    table.guessed = [name for name, at in table.columns.items() if named.get(name) != at]


def columns_note(table: Table) -> str:
    """Say what was guessed from the cells alone, and what may have been missed."""
    if table.layout:
        return ""
    names, columns, unused = table.column_names(), table.columns, table.unused_columns()
    guessed = [
        f"the {FIELD_LABELS.get(name, name).lower()} from {quote(names[columns[name]])}" for name in table.guessed
    ]
    wanted = {"a time": {"date", "time", "year"}, "a frequency": {"freq", "band"}}
    missed = [what for what, fields in wanted.items() if not fields & columns.keys() and unused]
    if "time" in columns and not missed and _is_wanted(table, "date") and table.column_values(columns["time"]):
        missed = [] if columns.keys() & {"day", "hour"} else ["a date"]
    types = ((at, column_type(table, at)) for at in unused)
    spare = [
        f"{quote(names[at])} looks like {_TOLD_OF[found.kind]}, but is not used"
        for at, found in types
        if found and found.kind in _TOLD_OF
    ]
    parts = [
        *([f"took {', '.join(guessed)}"] if guessed else []),
        *([f"found no column for {' or '.join(missed)}"] if missed else []),
        *spare[:_MOST_TOLD_OF],
    ]
    return (
        Note(f"{table.source.name}: {'; '.join(parts)}. Correct the columns if need be.", "--column") if parts else ""
    )


def _cells_deny(table: Table, name: str, at: int) -> bool:
    if name in ("report", "snr"):  # "Sent" may hold a locator, or say that a card was sent
        return not any(map(is_report, table.column_values(at)))
    if table.column_names()[at].casefold() in _VAGUE:
        return not any(is_locator(cell) or looks_like_coordinates(cell) for cell in table.column_values(at))
    # To a listener, the mode is how the signal came.
    found = column_type(table, at) if name == "mode" and "propagation" not in table.columns else None
    return bool(found and found.kind == "propagation" and found.is_sure)


def _is_wanted(table: Table, name: str) -> bool:
    """Say whether a field still needs a column: it has none with anything in it, and no other field serves."""
    columns = table.columns
    filled = {field: len(table.column_values(at)) for field, at in columns.items()}
    if filled.get(name) or (name == "time" and is_utc(zone_words(table, "time"))):
        return False
    if name == "date":
        return "year" not in columns and not ("time" in columns and table.mostly(columns["time"], holds_date))
    if name == "time":
        return "hour" not in columns and not ("date" in columns and table.mostly(columns["date"], lambda d: ":" in d))
    return name != "band" or filled.get("freq", 0) < len(table.sample)


def _spare_columns(table: Table, kind: str) -> list[int]:
    """Return the unused columns that surely hold a kind of thing. Those in UTC come first, then those hinted at."""
    types: dict[int, ColumnType | None] = {at: column_type(table, at) for at in table.unused_columns()}
    hinted = {at: found.is_hinted for at, found in types.items() if found and found.kind == kind and found.is_sure}
    if kind == "freq" and len(hinted) > 1 and not any(hinted.values()):
        return []  # they may be a latitude and a longitude
    return sorted(hinted, key=lambda at: (not is_utc(zone_in_heading(table.column_names()[at])), not hinted[at]))


def _guess_ends(table: Table, kind: str) -> None:
    """Give spare columns of calls or of locators to the ends that lack them."""
    columns, names, (own, theirs) = table.columns, table.column_names(), (f"{kind}_a", f"{kind}_b")
    spare = _spare_columns(table, kind)
    if kind == "locator":  # a column headed "Station" or "DX" may hold them too
        spare += [at for name, at in columns.items() if name.startswith("call") and _has_locators(table, at)]
    spare = [at for at in sorted(spare) if theirs not in columns or not _say_the_same(table, at, columns[theirs])]
    if not spare or (own in columns and theirs in columns):
        return
    # A heading such as "Grid" is taken for the other station's only until a second column shows up.
    is_settled = theirs in columns and _end_named(table, columns[theirs]) == "b"
    pair = [columns[theirs], spare[0]] if theirs in columns else spare[:2]
    if own in columns or len(pair) == 1:
        table.place(own if own not in columns and _end_named(table, pair[0]) == "a" else theirs, spare[0])
        return
    are_alike = theirs not in columns or names[pair[0]] == names[pair[1]]
    if kind == "call" and not (are_alike or _end_named(table, pair[1]) or _is_constant(table, pair[1])):
        return  # a spare call could be anyone's
    by_default = sorted(pair) if are_alike else pair[::-1]
    first, second = by_default if is_settled else sorted(by_default, key=lambda at: _signs_of_b(table, at, are_alike))
    table.place(own, first)
    table.place(theirs, second)


def _signs_of_b(table: Table, at: int, are_alike: bool) -> tuple[int, ...]:
    """Rank a column for the far end: by its heading, by not standing beside the own call, and last by changing."""
    by_heading = {"a": -1, "": 0, "b": 1}[_end_named(table, at)]
    calls = [table.columns[name] for name in ("call_a", "call_b") if name in table.columns]
    side = 1 if len(calls) == 2 and all(call and _has_locators(table, call - 1) for call in calls) else -1
    return by_heading, at + side != table.columns.get("call_a"), are_alike and not _is_constant(table, at)


def _end_named(table: Table, at: int) -> str:
    words = set(heading_words(table, at).split())
    words -= {"de"} if len(words) > 2 else set()  # as in "Locator de la station"
    is_a, is_b = (bool(words.intersection(ends.split())) for ends in (f"{_END_A} {_MINE}", _END_B))
    return "" if is_a == is_b else "a" if is_a else "b"


def _has_locators(table: Table, at: int) -> bool:
    return table.mostly(at, is_locator)


def _is_constant(table: Table, at: int) -> bool:
    values = table.column_values(at)
    return len(values) > 1 and len(set(values)) == 1


def _say_the_same(table: Table, first: int, second: int) -> bool:
    rows = (cells for cells in table.sample if len(cells) > max(first, second))
    return all(cells[first][:4].upper() == cells[second][:4].upper() for cells in rows)


def _comment_has_spots(table: Table, at: int) -> bool:
    return "call_a" in table.columns or any(map(looks_like_cluster, table.column_values(at)))
