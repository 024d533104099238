"""Which column of a log's table is which: by its heading, and failing that by what it holds."""

import re
from collections.abc import Callable

from geo_es.earth.coordinates import looks_like_coordinates
from geo_es.earth.locator import is_locator
from geo_es.errors import quote
from geo_es.readers.decoding.table import Table

HEADINGS = {
    "locator_a": "placea locatora mygridsquare mygrid mylocator myloc ownlocator owngrid homelocator homegrid "
    "rgrid rxloc rxgrid rxlocator receiverlocator receivergrid reporterlocator reportergrid spotterlocator "
    "spottergrid grida loca locator1 grid1 loc1 fromlocator fromgrid from home",
    "locator_b": "placeb locatorb gridsquare txloc txgrid txlocator senderlocator sendergrid dxlocator dxgrid "
    "dxloc theirlocator theirgrid hislocator hisgrid gridb locb locator2 grid2 loc2 tolocator togrid "
    "grid locator loc wwl qthlocator to",
    "call_a": "calla stationcallsign mycall mycallsign reporter rxsign rxcall receivercallsign receiver "
    "spotter operator call1",
    "call_b": "callb call callsign txsign txcall sendercallsign sender dxcall dx theircall call2 station",
    "date": "date qsodate utcdate datum fecha data day",
    "time": "time timeon qsotime utctime timeut timez timestamp datetime utc ut gmt zeit hora heure starttime "
    "flowstartseconds",
    "freq": "freq frequency qrg mhz khz hz frequenz txfreq freqtx rxfreq freqrx",
    "band": "band",
    "propagation": "propmode propagation propagationmode prop",
}

_SHAPES = {
    "date": r"\d{4}-\d\d-\d\d.*|\d\d?[./]\d\d?[./]\d{4}.*",
    "time": r"\d\d?:\d\d.*",
    "freq": r"\d{2,6}[.,]\d+",
}


def guess_from_cells(table: Table, has_home: bool) -> None:
    """Overrule, and fill in for, what the headings say."""
    for name in ("locator_a", "locator_b"):
        if name in table.columns and table.header[table.columns[name]].casefold() in ("from", "to", "home"):
            values = table.column_values(table.columns[name])
            if not any(is_locator(value) or looks_like_coordinates(value) for value in values):
                del table.columns[name]
    _guess_locators(table, has_home)
    for name, shape in _SHAPES.items():
        fitting = [at for at in _unused(table) if _mostly(table, at, re.compile(shape).fullmatch)]
        if name == "freq" and table.header:  # a distance or a bearing has the same shape
            fitting = [at for at in fitting if re.search("fr|hz", table.column_names()[at].lower())]
        if name not in table.columns and len(fitting) == 1:
            table.columns[name] = fitting[0]


def columns_remark(table: Table, named: dict[str, int]) -> str:
    """Say what was guessed from the cells alone, and what may have been missed. `named` holds the rest."""
    names, columns = table.column_names(), table.columns
    guessed = [f"{name} from {quote(names[at])}" for name, at in columns.items() if named.get(name) != at]
    wanted = {"a time": {"date", "time"}, "a frequency": {"freq", "band"}}
    missed = [what for what, fields in wanted.items() if not fields & columns.keys() and _unused(table)]
    parts = []
    if guessed:
        parts.append(f"took {', '.join(guessed)}")
    if missed:
        parts.append(f"found no column for {' or '.join(missed)}")
    if not parts:
        return ""
    return f"{table.source.name}: {', and '.join(parts)}. Correct the columns (--column) if need be."


def _guess_locators(table: Table, has_home: bool) -> None:
    columns, names = table.columns, table.column_names()
    taken = [columns[name] for name in ("locator_a", "locator_b") if name in columns]
    spare = [at for at in range(len(names)) if at not in taken and _mostly(table, at, is_locator)]
    if "locator_a" not in columns and "locator_b" in columns:
        theirs = columns["locator_b"]
        if twins := [at for at in spare if names[at] == names[theirs]]:
            columns.update(locator_a=theirs, locator_b=twins[0])  # as in My call, Grid, Call, Grid
            return
        # A column of squares or midpoints must not pass for the owner's place.
        spare = [] if has_home else [at for at in spare if not _same_squares(table, at, theirs)]
    missing = [name for name in ("locator_a", "locator_b") if name not in columns]
    for name, at in zip(missing[-len(spare) :], spare, strict=False):
        table.place(name, at)


def _same_squares(table: Table, first: int, second: int) -> bool:
    rows = (cells for cells in table.sample if len(cells) > max(first, second))
    return all(cells[first][:4].upper() == cells[second][:4].upper() for cells in rows)


def _unused(table: Table) -> list[int]:
    return [at for at in range(len(table.column_names())) if at not in table.columns.values()]


def _mostly(table: Table, at: int, fits: Callable[[str], object]) -> bool:
    values = table.column_values(at)
    return 2 * sum(bool(fits(value)) for value in values) > len(values)
