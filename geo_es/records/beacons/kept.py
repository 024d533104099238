"""The user's own beacons as they are kept, so that a list need be added only once: in a browser, or in a file."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from typing import Any, Self

from geo_es.earth.locator import is_locator
from geo_es.errors import InputError, quote
from geo_es.radio.stations import STATUSES, Beacon
from geo_es.readers.beacon_lists import MAX_BEACONS, MAX_CALL_CHARS, MAX_REMARK_CHARS
from geo_es.records.beacons.listed import superseding

FORMAT_VERSION = 1
_DAMAGED = "the kept beacon list is damaged"
_MOST_NAMED = 5


@dataclass(frozen=True)
class KeptBeacons:
    """`replaces_ours` says that the user wants these alone. `damaged_rows` are those left out, each with its number."""

    beacons: tuple[Beacon, ...] = ()
    replaces_ours: bool = False
    damaged_rows: tuple[tuple[int, str], ...] = ()

    def adding(self, newer: Sequence[Beacon]) -> "KeptBeacons":
        beacons = superseding(newer, self.beacons)
        if len(beacons) > MAX_BEACONS:
            raise InputError(f"no more than {MAX_BEACONS:,} beacons can be kept")
        return KeptBeacons(beacons, self.replaces_ours)

    def damage_note(self) -> str:
        if not self.damaged_rows:
            return ""
        named = ", ".join(f"row {number} {start}".strip() for number, start in self.damaged_rows[:_MOST_NAMED])
        more = f", and {len(self.damaged_rows) - _MOST_NAMED:,} more" if len(self.damaged_rows) > _MOST_NAMED else ""
        return f"Left out of your kept beacon list, as damaged: {named}{more}."

    def to_dict(self) -> dict[str, Any]:
        rows = [list(beacon) for beacon in self.beacons]
        return {"version": FORMAT_VERSION, "replaces_ours": self.replaces_ours, "beacons": rows}

    @classmethod
    def from_dict(cls, kept: object) -> Self:
        """Check all of it, since anyone can edit what is kept. A bad row costs only itself."""
        if not isinstance(kept, dict) or not isinstance(kept.get("version"), int):
            raise InputError(_DAMAGED)
        if kept["version"] > FORMAT_VERSION:
            raise InputError(f"the kept beacon list has format {kept['version']}, which needs a newer geo-es")
        rows = kept.get("beacons")
        if not isinstance(rows, list) or len(rows) > MAX_BEACONS:
            raise InputError(_DAMAGED)
        beacons = [_checked_beacon(row) for row in rows]
        damaged = tuple((index + 1, _row_start(rows[index])) for index, beacon in enumerate(beacons) if not beacon)
        return cls(tuple(filter(None, beacons)), kept.get("replaces_ours") is True, damaged)


def _row_start(row: object) -> str:
    match row:
        case [str(call), int(mhz) | float(mhz), *_]:
            return f"({quote(f'{call} on {mhz} MHz')})"
    return ""


def _checked_beacon(row: object) -> Beacon | None:
    with suppress(ValueError):
        match row:
            # JavaScript hands 50.0 back as 50.
            case [
                str(call),
                int(mhz) | float(mhz),
                str(locator),
                str(place),
                str(status),
                str(day),
                str(doubt),
                bool(rough),
            ]:
                is_dated_well = not day or date.fromisoformat(day).isoformat() == day
                if 0 < mhz < 1e9 and is_locator(locator) and status in STATUSES and is_dated_well:
                    # Texts of any length could once be kept, and one of those must not cost the whole list.
                    call = _printable(call, MAX_CALL_CHARS)
                    place, doubt = _printable(place, MAX_REMARK_CHARS), _printable(doubt, MAX_REMARK_CHARS)
                    return Beacon(call, float(mhz), locator, place, status, day, doubt, rough)
    return None


def _printable(text: str, most_chars: int) -> str:
    """JSON can hold a lone surrogate, which cannot be printed or saved."""
    return text[:most_chars].encode(errors="replace").decode()
