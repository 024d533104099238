"""What the user has been told already, so that one opening is one alert."""

from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple, Self

from geo_es.analysis.live.engine.clouds import RARE_FROM_MHZ
from geo_es.analysis.live.engine.openings import NEW_DIRECTION_DEG
from geo_es.analysis.live.engine.points import opening_mhz
from geo_es.analysis.live.engine.window import WINDOW_S, is_ahead
from geo_es.earth.geodesic import wrap_deg

# Openings fade and return. After this long with no confirmed spot, the next is a new one.
CLOSED_AFTER_S = 45 * 60.0
# After two alerts the operator knows that the band is widely open, and the page shows where. Rare bands have no limit.
_MOST_DIRECTIONS = 2


class Claim(NamedTuple):
    """What an alert would say. `is_everyday` is 10 m that may be F2, which is open in many directions for hours."""

    band: str
    bearing_deg: float
    hops: int = 1
    is_proven: bool = True
    is_everyday: bool = False


@dataclass
class Direction:
    """One alert, with when each band was last confirmed that way. The journal stores these fields by name.

    `told_s` is the alert's time. It is None if the band was only mentioned in another's, or in a journal of format 1.
    """

    bearing_deg: float
    last_open_s: dict[str, float]
    hops: int = 1
    is_proven: bool = True
    is_everyday: bool = False
    told_s: float | None = None

    @property
    def band(self) -> str:
        return max(self.last_open_s, key=opening_mhz)

    def covers(self, claim: Claim, now_s: float) -> bool:
        """Say whether this alert leaves the claim nothing to add."""
        if (self.hops == 1) != (claim.hops == 1):
            return False
        if self.is_everyday:
            return claim.is_everyday and self.is_open(claim.band, now_s)
        if claim.hops > self.hops or abs(wrap_deg(claim.bearing_deg - self.bearing_deg)) >= NEW_DIRECTION_DEG:
            return False
        # Someone just told that a band may open is trying it already. Proof that comes later is news.
        if claim.is_proven and not self.is_proven and now_s - (self.told_s or 0) > WINDOW_S:
            return False
        return self.is_open(claim.band, now_s)

    def go_on(self, claim: Claim, last_spot_s: float) -> None:
        self.last_open_s[claim.band] = max(last_spot_s, self.last_open_s.get(claim.band, last_spot_s))
        if claim.is_proven and claim.band == self.band:
            self.is_proven = True

    def is_open(self, band: str, now_s: float) -> bool:
        return any(
            opening_mhz(told_band) >= opening_mhz(band) and now_s - last_s < CLOSED_AFTER_S
            for told_band, last_s in self.last_open_s.items()
        )


@dataclass
class PastAlerts:
    directions: list[Direction] = field(default_factory=list)
    beacons_heard_s: dict[str, float] = field(default_factory=dict)

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        return cls([Direction(**each) for each in stored.get("directions", [])], stored.get("beacons_heard_s", {}))

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)

    def forget_the_future(self, now_s: float) -> None:
        """What a fast clock noted would stay open, and so hold back every alert, until that time had come."""
        self.directions = [each for each in self.directions if not is_ahead(max(each.last_open_s.values()), now_s)]
        self.beacons_heard_s = {name: at_s for name, at_s in self.beacons_heard_s.items() if not is_ahead(at_s, now_s)}

    def covering(self, claim: Claim, now_s: float) -> list[Direction]:
        if covering := [direction for direction in self.directions if direction.covers(claim, now_s)]:
            return covering
        if claim.hops > 1 or opening_mhz(claim.band) >= RARE_FROM_MHZ:
            return []
        told = self._of_one_opening(claim.band, now_s)
        return told[-1:] if len(told) >= _MOST_DIRECTIONS else []

    def _of_one_opening(self, band: str, now_s: float) -> list[Direction]:
        """Return the cloud alerts that a band has had, if it is still open in the direction of any of them."""
        told = [each for each in self.directions if each.band == band and each.hops == 1 and not each.is_everyday]
        return told if any(each.is_open(band, now_s) for each in told) else []

    def note_opening(self, claim: Claim, last_spot_s: float, now_s: float) -> bool:
        """Remember that a band is open, and say whether that is news."""
        self.directions = [
            each
            for each in self.directions
            if now_s - max(each.last_open_s.values()) < CLOSED_AFTER_S or each in self._of_one_opening(each.band, now_s)
        ]
        covering = self.covering(claim, now_s)
        for direction in covering:
            direction.go_on(claim, last_spot_s)
        if not covering:
            self.add(claim, last_spot_s, now_s)
        return not covering

    def add(self, claim: Claim, last_spot_s: float, told_s: float | None) -> None:
        band, bearing_deg, hops, is_proven, is_everyday = claim
        self.directions.append(Direction(bearing_deg, {band: last_spot_s}, hops, is_proven, is_everyday, told_s))

    def note_beacon(self, name: str, heard_s: float) -> bool:
        """Remember that a beacon was heard, and say whether that is news."""
        before_s = self.beacons_heard_s.get(name)
        self.beacons_heard_s[name] = max(heard_s, before_s or heard_s)
        return before_s is None or heard_s - before_s >= CLOSED_AFTER_S
