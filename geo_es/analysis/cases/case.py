"""What a case holds. It records inputs, and the results are worked out again from them."""

from dataclasses import dataclass, field, replace
from typing import Any

from geo_es.analysis.cases.readings import KeptReadings
from geo_es.analysis.path.analyse import analyse_lower_bound, analyse_path
from geo_es.analysis.path.result import PathResult
from geo_es.analysis.soundings.series import Soundings
from geo_es.errors import InputError
from geo_es.model import limits
from geo_es.model.ionogram import Calibration
from geo_es.places import Place
from geo_es.places.station_names import station_key, stations_by_key
from geo_es.readers.ionograms.files import read_ionogram_file
from geo_es.readers.ionograms.marks import Clicks
from geo_es.readers.ionograms.picture import Picture
from geo_es.readers.ionograms.sao import SaoFile, ScaledIonogram

MAX_NOTES_CHARS = 20_000


@dataclass(frozen=True)
class KeptIonogram:
    """A picture's file, or one SAO record, with what the user marked on it.

    `ionosonde`, `time_utc` and `credit` are empty for the user's own picture. `clicks` are pixels on `axes`.
    """

    content: bytes = field(repr=False)
    ionosonde: str = ""
    time_utc: str = ""
    credit: str = ""
    axes: Calibration | None = None
    clicks: Clicks = field(default_factory=Clicks)

    def read(self) -> Picture | ScaledIonogram:
        """Raise InputError if the content is no ionogram."""
        ionogram = read_ionogram_file(self.content)
        return ionogram.nearest(None) if isinstance(ionogram, SaoFile) else ionogram


@dataclass(frozen=True)
class Case:
    """One report with its evidence, as `read_cases` returns it. `path()` gives its results.

    Attributes:
        a: The first end.
        b: The other end.
        time_utc: The time of the report, in ISO 8601.
        freq_mhz: Its frequency, in MHz.
        call_a: The call of the station at A.
        call_b: The call of the station at B.
        report: The signal report.
        heard: For a beacon that was listened for, whether it was heard; None for any other report.
        doubts: Doubts that the report's record raises.
        height_km: The chosen Es height, in km. A reading's measured height takes its place.
        hops: The number of hops, if it was chosen.
        chord_km: The distance between the two facets of a chordal hop, in km.
        foes_mhz: The foEs that the user typed or read from the ionogram, in MHz. It comes before the readings.
        ftes_mhz: The same for ftEs, in MHz.
        gyro_mhz: The gyrofrequency for `ftes_mhz`, in MHz, if it was chosen.
        is_lower_bound: Whether that foEs or ftEs is only a lower bound.
        max_gap_min: The longest time between the report and a reading, in minutes.
        readings: The ionosonde readings around that time, and where they came from.
        ionogram: The ionogram and its marks.
        trace: "flat" or "spread", if the user has said how the Es trace looks.
        notes: The user's notes.
    """

    a: Place
    b: Place
    time_utc: str | None = None
    freq_mhz: float | None = None
    call_a: str | None = None
    call_b: str | None = None
    report: str | None = None
    heard: bool | None = None
    doubts: tuple[str, ...] = ()
    height_km: float = limits.DEFAULT_HEIGHT_KM
    hops: int | None = None
    chord_km: float = 0.0
    foes_mhz: float | None = None
    ftes_mhz: float | None = None
    gyro_mhz: float | None = None
    is_lower_bound: bool = False
    max_gap_min: float = limits.DEFAULT_MAX_GAP_MIN
    readings: KeptReadings = field(default_factory=KeptReadings)
    ionogram: KeptIonogram | None = None
    trace: str | None = None
    notes: str = ""

    def __post_init__(self) -> None:
        if len(self.notes) > MAX_NOTES_CHARS:
            raise InputError(f"the notes are over the limit of {MAX_NOTES_CHARS:,} characters")
        # A browser can hand over half of a character, which no file can hold.
        object.__setattr__(self, "notes", self.notes.encode("utf-16", "surrogatepass").decode("utf-16", "replace"))

    def calls(self) -> tuple[str | None, str | None]:
        """Return the call at each end. An end that is a listed station, such as VK7RAE, has that call."""
        return self.call_a or _listed_call(self.a), self.call_b or _listed_call(self.b)

    def path(self) -> PathResult:
        """Work out the results."""
        return self._path_by(self.readings.soundings())

    def readings_among(self, soundings: Soundings) -> KeptReadings:
        """For geo-es itself: return those of some soundings that bear on this case."""
        return KeptReadings.for_path(self._path_by(soundings), soundings, self.max_gap_min)

    def _path_by(self, soundings: Soundings | None) -> PathResult:
        inputs = {name: getattr(self, name) for name in _PATH_INPUTS}
        inputs["shown_soundings" if self.foes_mhz or self.ftes_mhz else "soundings"] = soundings
        return (analyse_lower_bound if self.is_lower_bound else analyse_path)(**inputs)


def _listed_call(place: Place) -> str | None:
    rows = stations_by_key().get(station_key(place.name), [])
    return place.name if any(row["code"] == place.name and row["kind"] != "ionosonde" for row in rows) else None


_PATH_INPUTS = (
    *("a", "b", "time_utc", "freq_mhz", "call_a", "call_b", "report", "doubts", "height_km", "hops", "chord_km"),
    *("foes_mhz", "ftes_mhz", "gyro_mhz", "max_gap_min", "trace"),
)


def make_case(*, is_lower_bound: bool = False, **inputs: Any) -> Case:
    """Take the arguments of `analyse_path` by name, as a user typed them. Add the rest with `dataclasses.replace`."""
    path = analyse_path(**inputs)
    case = Case(
        # A town's Place is of a class of its own, which would not equal the one that is read back.
        Place(**vars(path.a)),
        Place(**vars(path.b)),
        path.time_utc,
        path.freq_mhz,
        path.call_a,
        path.call_b,
        path.report,
        doubts=tuple(inputs.get("doubts", ())),
        height_km=limits.HEIGHT.check(inputs.get("height_km", limits.DEFAULT_HEIGHT_KM)),
        hops=None if inputs.get("hops") is None else limits.HOPS.whole(inputs["hops"]),
        chord_km=path.chord_km,
        foes_mhz=limits.FOES.optional(inputs.get("foes_mhz")),
        ftes_mhz=limits.FTES.optional(inputs.get("ftes_mhz")),
        gyro_mhz=limits.GYRO.optional(inputs.get("gyro_mhz")),
        is_lower_bound=is_lower_bound,
        max_gap_min=limits.MAX_GAP.check(inputs.get("max_gap_min", limits.DEFAULT_MAX_GAP_MIN)),
        trace=path.trace,
    )
    soundings = inputs.get("shown_soundings") if inputs.get("soundings") is None else inputs["soundings"]
    if soundings is None or not path.time_utc:
        return case
    return replace(case, readings=KeptReadings.for_path(path, soundings, case.max_gap_min))
