"""What the watch reports. These are plain dictionaries, since they pass through JSON to the journal and the page."""

from typing import Any, NamedTuple, NotRequired, TypedDict

from geo_es.radio.spot import Spot

OPEN, POSSIBLE, UNLIKELY = "open", "possible", "unlikely"


class Position(TypedDict):
    lat_deg: float
    lon_deg: float
    locator: str


class BeaconThere(TypedDict):
    callsign: str
    freq_mhz: float
    locator: str


class Advice(TypedDict):
    """Where to beam. `cloud` is the point to aim through, and `target` is where the signal comes down.

    `kind` is "cloud", "far" or "beacon". `chance` is "open" if the spots prove the band from home; "possible" if
    others use it through a cloud in reach, or nearly; and "unlikely" if that cloud is too close.
    """

    kind: str
    band: str
    bearing_deg: float
    distance_km: float
    cloud: Position
    target: Position
    target_locator: str
    target_name: str
    beacons: list[BeaconThere]
    chance: str
    doubts: list[str]
    regions: list[str]


class Evidence(TypedDict):
    spots: int
    senders: int
    receivers: int


class Alert(Advice, Evidence):
    """A "far" alert has no `min_foes_mhz`."""

    time_utc: str
    min_foes_mhz: float | None
    ionosonde: str | None
    text: str


def with_later_keys(stored: Any) -> Alert:
    """Return an alert from the journal, with the keys that one from format 1 lacks."""
    return {"chance": OPEN, "doubts": [], "regions": []} | stored


class Raised(NamedTuple):
    alert: Alert
    spots: list[Spot]


class AlertName(NamedTuple):
    """What an alert is found by in the journal."""

    band: str
    time_utc: str


class CloudSummary(Position, Evidence):
    """`opening` is the highest band proven from home, and `may_open` a higher one that others use through it."""

    name: str
    first_utc: str
    last_utc: str
    min_foes_mhz: float
    ionosonde: str | None
    opening: Advice | None
    may_open: Advice | None
    doubts: list[str]


class HeardStation(TypedDict):
    """The distance and bearing are from home. `heard_in` is the receiver's locator, and `heard_by` its call.

    An earlier release's listener leaves the last two out of the journal.
    """

    callsign: str
    freq_mhz: float
    locator: str
    distance_km: float
    bearing_deg: float
    last_heard_utc: str
    heard_in: str
    is_own: bool
    heard_by: NotRequired[str]
    snr_db: NotRequired[int | None]


class WatchedBeacon(BeaconThere):
    bearing_deg: float
    last_heard_utc: str | None
