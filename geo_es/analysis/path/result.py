"""What the path explorer returns. docs/commands.md describes each field."""

from dataclasses import dataclass, field
from typing import Any

from geo_es.analysis.hop.figures import HopResult
from geo_es.analysis.views.network import RUNNING_STATES
from geo_es.analysis.views.verdicts import view_verdicts
from geo_es.model.mode import MODES, too_short_for_es
from geo_es.model.view import VIEWS
from geo_es.places import Place, Point
from geo_es.radio.callsigns import station_call
from geo_es.radio.times import UNDATED
from geo_es.readers.values.times import parse_utc


@dataclass(frozen=True)
class NearbyIonosonde:
    code: str
    name: str
    lat_deg: float
    lon_deg: float
    offset_km: float
    view_radius_km: float
    view: str
    share_in_view: float
    margin_km: float
    in_narrow_beam: bool
    in_view_from_height_km: float
    running: bool | None
    status: str
    ionogram_url: str | None
    last_data: str | None = None

    @property
    def verdict(self) -> int:
        """Its place in VIEW_WORDS."""
        return int(view_verdicts(VIEWS.index(self.view), self.share_in_view))


@dataclass(frozen=True)
class MatchedSounding:
    ionosonde: str
    time_utc: str
    gap_min: float
    foes_mhz: float | None
    foes_bound: str | None
    height_km: float | None
    mode: str
    chance_plane: float | None
    chance_chordal: float | None
    chance_source: str | None
    doubts: list[str]


@dataclass(frozen=True)
class Reading:
    """A sounding just before or after the contact. One whose `view` is "out" is only a hint."""

    ionosonde: str
    name: str
    offset_km: float
    view: str
    time_utc: str
    gap_min: float
    foes_mhz: float | None
    foes_bound: str | None
    es_seen: bool
    height_km: float | None


@dataclass(frozen=True)
class SavedIonogram:
    ionosonde: str
    time_utc: str


@dataclass(frozen=True)
class PathOdds:
    share_by_month_hour: list[list[float]]
    share_at_time: float | None
    best_month: int
    best_hour_utc: int
    sentence: str


@dataclass(frozen=True)
class Reflection(Point):
    ionosondes: list[NearbyIonosonde]
    best_witness: str | None
    sounding: MatchedSounding | None
    readings: list[Reading] = field(default_factory=list)


@dataclass(frozen=True)
class TrackPass:
    code: str
    name: str
    closest_km: float
    along_km: float
    ray_height_km: float
    status: str


@dataclass(frozen=True)
class PathResult(HopResult):
    """A path, as `analyse_path` returns it.

    The figures inherited from HopResult are those of each hop, but `distance_km` is the whole path's.

    Attributes:
        a: The first end.
        b: The other end.
        time_utc: The time of the contact, in ISO 8601, if one was given.
        bearing_deg: The bearing of B from A, in degrees from true north.
        back_bearing_deg: The bearing of A from B, in degrees from true north.
        hops: The number of equal hops.
        hop_km: The ground length of each, in km.
        midpoint: The point halfway along the geodesic.
        reflections: Each hop's reflection point, with the ionosondes around it.
        near_track: The ionosondes within 200 km of the track.
        verdict: The answer, in plain sentences.
        odds: How often foEs suffices, by month and hour; None with no frequency, or where a note says why.
        doubts: Reasons not to lean on the verdict, such as "tropo" or "spike".
        findings: The part of `verdict` that says what foEs, soundings and doubts make of the path; empty without them.
        call_a: The call of the station at A, if one was given.
        call_b: The call of the station at B.
        report: The signal report, such as "-12" or "559".
        trace: "flat" or "spread", if the user has said how the Es trace looks.
        conclusion: What the foEs makes of the contact, in a few fixed words; None unless an ionosonde sees the path.
        fetches: For each ionosonde and service that was asked, its `state`: "ok", "no_data" or "failed".
        ionogram: The picture that `geo-es path --ionogram` saved; otherwise None.
    """

    a: Place
    b: Place
    time_utc: str | None
    bearing_deg: float
    back_bearing_deg: float
    hops: int
    hop_km: float
    midpoint: Point
    reflections: list[Reflection]
    near_track: list[TrackPass]
    verdict: str
    odds: PathOdds | None = None
    doubts: list[str] = field(default_factory=list)
    findings: str = ""
    call_a: str | None = None
    call_b: str | None = None
    report: str | None = None
    trace: str | None = None
    conclusion: str | None = None
    fetches: list[dict[str, Any]] = field(default_factory=list)
    ionogram: SavedIonogram | None = None

    def end_names(self) -> tuple[str, str]:
        """Return each end's name, with its call unless that is its name already."""
        a, b = (
            f"{call} in {end.name}" if call and station_call(call) != end.name else call or end.name
            for call, end in ((self.call_a, self.a), (self.call_b, self.b))
        )
        return a, b

    def short_names(self) -> tuple[str, str]:
        """Return each end's call, or else its name."""
        return self.call_a or self.a.name, self.call_b or self.b.name

    def title(self) -> str:
        return " to ".join(self.end_names()) + (f", report {self.report}" if self.report else "")

    def is_too_short(self) -> bool:
        return bool(too_short_for_es(self.distance_km, self.height_km, self.freq_mhz or 0))

    def time_s(self) -> float:
        """Return the time of the contact, in seconds since 1970 UTC, or NaN."""
        return (parse_utc(self.time_utc) if self.time_utc else UNDATED).time_s

    def readings(self) -> list[Reading]:
        """Return the readings at every reflection point."""
        return [reading for point in self.reflections for reading in point.readings]

    def deciding(self) -> MatchedSounding | None:
        """Return the sounding that the path was judged by: that of its worst-explained hop."""

        def rank(sounding: MatchedSounding) -> tuple[int, float, bool]:
            return MODES.index(sounding.mode), -(sounding.foes_mhz or 0), sounding.height_km == self.height_km

        return max((point.sounding for point in self.reflections if point.sounding), key=rank, default=None)

    def could_be_measured(self) -> bool:
        """Say whether an ionosonde may have seen a reflection point. With no time, one that has closed counts."""
        ionosonde = self.leading()[1]
        return ionosonde.view != "out" and not (ionosonde.running is False and self.time_utc)

    def leading(self) -> tuple[Reflection, NearbyIonosonde]:
        """Return the point and the ionosonde that the verdict speaks of.

        That is the one whose sounding was used, or the best that sees, or the nearest running.
        """
        deciding = self.deciding()

        def rank(pair: tuple[Reflection, NearbyIonosonde]) -> tuple[bool, bool, int, float, float]:
            point, ionosonde = pair
            is_used = deciding is not None and point.sounding is deciding and ionosonde.code == deciding.ionosonde
            running = RUNNING_STATES.index(ionosonde.running)
            return is_used, ionosonde.view != "out", running, ionosonde.share_in_view, -ionosonde.offset_km

        return max(((point, ionosonde) for point in self.reflections for ionosonde in point.ionosondes), key=rank)

    def ionogram_pages(self) -> dict[str, str]:
        """Return the operator's page, by name, for each ionosonde that may have seen the path."""
        ionosondes = (ionosonde for point in self.reflections for ionosonde in point.ionosondes)
        return {
            each.name: each.ionogram_url
            for each in ionosondes
            if each.ionogram_url and each.view != "out" and each.running is not False
        }
