"""What the beacon planner returns."""

from dataclasses import asdict, dataclass, field
from typing import Any

from geo_es.analysis.plan.heard import Reception, Unlisted
from geo_es.analysis.plan.ideal_sites import IdealSite
from geo_es.analysis.plan.kinds import count_kinds
from geo_es.analysis.plan.list_gap import ListGap
from geo_es.analysis.plan.now import BeaconNow, Now
from geo_es.analysis.plan.pairs import Pair, Through
from geo_es.analysis.plan.season import NO_SEASON, Season
from geo_es.analysis.plan.watch_list import WatchEntry
from geo_es.analysis.soundings.outcome import FetchResult
from geo_es.places import Place
from geo_es.records.skips import Skipped

HEARD_FIELDS = ("days_heard", "last_heard_utc")


@dataclass(frozen=True)
class PlannedBeacon:
    """docs/commands.md describes each field."""

    callsign: str
    freq_mhz: float
    band: str
    locator: str
    place: str
    distance_km: float
    bearing_deg: float
    hops: int
    elevation_deg: float
    required_foes_mhz: float
    lat_deg: float
    lon_deg: float
    ionosonde: str
    ionosonde_name: str
    ionosonde_running: bool | None
    ionosonde_status: str
    offset_km: float
    view: str
    share_in_view: float
    view_by_height_km: dict[str, str] = field(hash=False)
    status: str
    as_of: str | None
    age_years: float | None
    mode: str
    share_open: float | None
    loss_db: float | None
    open_share: float | None
    best_month: int | None
    best_hour_utc: int | None
    needs_refraction: bool
    is_rough: bool
    month_hours: float | None
    days_heard: int | None
    last_heard_utc: str | None
    ionosonde_publishes: bool

    @property
    def is_checkable(self) -> bool:
        return self.view != "out" and self.ionosonde_publishes

    @property
    def witnessed_share(self) -> float:
        """The chance that a publishing ionosonde sees the reflection point."""
        return self.share_in_view if self.is_checkable else 0.0

    @property
    def is_likely_checkable(self) -> bool:
        return self.witnessed_share >= 0.5

    @property
    def on_air_share(self) -> float:
        """For ranking only: a beacon that is not listed as operational is taken to be on the air as likely as not."""
        return 1.0 if self.status == "operational" else 0.5


@dataclass(frozen=True)
class PlanResult:
    """A plan, as `plan_beacons` returns it.

    Attributes:
        home: Where the listener is. With `through` and no home, the ionosonde's site; no beacon is then in range.
        band: The band planned for.
        height_km: The height of the Es layer, in km.
        verdict: The answer, in plain sentences.
        beacons: The beacons within Es range, best first.
        watch_list: The few to put in a scanning receiver.
        ideal_sites: For each ionosonde in reach, the area of far ends that it could check, if that holds a town.
        skipped: The rows of your own lists, and of what was heard, that were not used.
        notes: What could mislead.
        month: The month that the odds are for, 1 to 12; None for each beacon's best.
        horizon_deg: The lowest elevation that home can work, in degrees.
        season: What the month is worth from this home: the month chosen, or else this one.
        list_gap: If our list is thin for this band and region, where to find a fuller one.
        unlisted: The beacons that were heard, but are on no list; None if nothing heard was given.
        receptions: Each hour in which a beacon of the plan was heard, latest first; None likewise.
        not_heard: Each hour in which a record says "nil" of one, latest first; None likewise.
        heard_notes: Those of the notes that are about what was heard.
        below_horizon: How many beacons in range were left out because they arrive below the horizon.
        checkable_hours: The hours of a whole season in which a beacon should be open in view of an ionosonde.
        local_ionosonde: If there are hardly any such hours, the nearest ionosonde that sees some beacon's path.
        through: The ionosonde that was asked about, if any.
        pairs: For that ionosonde, each beacon with the area from which its path reflects in view; else None.
        now: The beacons that the readings open at one time; None if no time was asked about.
        fetches: Each ionosonde and service that was asked, and its `state`: "ok", "no_data" or "failed".
    """

    home: Place
    band: str
    height_km: float
    verdict: str
    beacons: list[PlannedBeacon]
    watch_list: list[WatchEntry]
    ideal_sites: list[IdealSite]
    skipped: list[Skipped]
    notes: list[str]
    month: int | None = None
    horizon_deg: float = 0.0
    season: Season = NO_SEASON
    list_gap: ListGap | None = None
    unlisted: list[Unlisted] | None = None
    receptions: list[Reception] | None = None
    heard_notes: tuple[str, ...] = ()
    below_horizon: int = 0
    checkable_hours: float = 0.0
    local_ionosonde: Through | None = None
    through: Through | None = None
    pairs: list[Pair] | None = None
    now: Now | None = None
    fetches: tuple[FetchResult, ...] = ()
    not_heard: list[Reception] | None = None

    def listened(self) -> list[Reception]:
        """Return all that the files say of the plan's beacons, heard or not."""
        return [*(self.receptions or ()), *(self.not_heard or ())]

    def picks(self) -> list[tuple[WatchEntry, PlannedBeacon]]:
        """Return each entry of the watch list, with all that is known of its beacon."""
        return [(pick, self.beacon_of(pick)) for pick in self.watch_list]

    def beacon_of(self, entry: WatchEntry | BeaconNow) -> PlannedBeacon:
        key = entry.callsign, entry.freq_mhz, entry.locator
        return next(beacon for beacon in self.beacons if (beacon.callsign, beacon.freq_mhz, beacon.locator) == key)

    def to_dict(self) -> dict[str, Any]:
        plan = asdict(self) | {"skipped": [record._asdict() for record in self.skipped]}
        plan["fetches"] = [each.to_dict() for each in self.fetches]
        del plan["heard_notes"]
        if self.through is None:
            del plan["through"], plan["pairs"]
        if self.now is None:
            del plan["now"]
        if not (self.now or self.fetches):
            del plan["fetches"]
        if self.receptions is None:
            del plan["unlisted"], plan["receptions"], plan["not_heard"]
            for name in ("beacons", "watch_list"):
                plan[name] = [{key: row[key] for key in row if key not in HEARD_FIELDS} for row in plan[name]]
        else:
            counted = count_kinds(self.listened())
            plan["kinds"] = [{"callsign": each.callsign, "freq_mhz": each.freq_mhz} | each.counts for each in counted]
        return plan
