"""What `analyse_opening` returns."""

from dataclasses import asdict, dataclass
from typing import Any

from geo_es.model.mode import too_short_for_es
from geo_es.places import Place, Point

# Keeps a home at one end of the report from missing the report's own frequency.
ROUNDING_MHZ = 1e-6


@dataclass(frozen=True)
class BandRing:
    """Stations between the two radii from the cloud can work the point opposite them."""

    band: str
    freq_mhz: float
    inner_km: float
    outer_km: float


@dataclass(frozen=True)
class TargetBeacon:
    callsign: str
    freq_mhz: float
    locator: str
    from_target_km: float
    below_muf: bool
    status: str
    as_of: str | None


@dataclass(frozen=True)
class ReportedStation:
    """The end of the report that is further from home, as seen from there."""

    name: str
    locator: str
    bearing_deg: float
    distance_km: float


@dataclass(frozen=True)
class FromHome:
    """Out of reach, only the bearing and the distance to the cloud are known, and `reason` says why.

    `muf_mhz` and `open_bands` are what the report proves. `try_band` is the advice, which it may only suggest.
    `beacons` are all those in the target's area, and `try_beacons` the few that are worth trying.
    """

    bearing_deg: float
    cloud_distance_km: float
    reason: str | None = None
    distance_km: float | None = None
    elevation_deg: float | None = None
    muf_mhz: float | None = None
    target_locator: str | None = None
    target: Point | None = None
    open_bands: tuple[str, ...] = ()
    beacons: tuple[TargetBeacon, ...] = ()
    try_band: str | None = None
    try_band_proven: bool = False
    try_beacons: tuple[TargetBeacon, ...] = ()
    target_towns: tuple[str, ...] = ()
    reported_station: ReportedStation | None = None


@dataclass(frozen=True)
class OpeningResult:
    """What a reported path implies, as `analyse_opening` returns it.

    Attributes:
        a: One end of the report.
        b: Its other end.
        home: The user's own place, if one was given.
        freq_mhz: The frequency of the report, in MHz.
        height_km: The height of the Es layer, in km.
        distance_km: The length of the reported path, in km.
        cloud: Its reflection point.
        min_foes_mhz: The least foEs by which a plane layer explains the report, in MHz.
        min_foes_range_mhz: The range of that figure across the two squares, in MHz.
        longest_hop_muf_mhz: The MUF of the longest hop through the cloud, in MHz.
        rings: For each band, the distances from the cloud at which it is open.
        from_home: Where to beam from home, and what lies there.
        verdict: The answer, in plain sentences.
        notes: What could mislead.
    """

    a: Place
    b: Place
    home: Place | None
    freq_mhz: float
    height_km: float
    distance_km: float
    cloud: Point
    min_foes_mhz: float
    min_foes_range_mhz: tuple[float, float]
    longest_hop_muf_mhz: float
    rings: list[BandRing]
    from_home: FromHome | None
    verdict: str
    notes: list[str]

    @property
    def is_too_short(self) -> bool:
        """Say whether the reported path is too short to be Es at all."""
        return bool(too_short_for_es(self.distance_km, self.height_km, self.freq_mhz))

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)
