"""The scaled traces of an SAO-4 file (ulcar.uml.edu/~iag/SAO-4.3.htm). It holds no raw echoes."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from geo_es.errors import InputError
from geo_es.readers.batch import BadRecord, Unusable, parse_each
from geo_es.readers.decoding.source import Source
from geo_es.readers.soundings.reading import Reading
from geo_es.readers.soundings.sao.text import number_fields, sao_groups, sao_reading, sao_records

# The layer, whether the wave is the ordinary one, and the groups of its heights and of its frequencies.
_TRACE_GROUPS = (
    ("F2", True, 7, 11),
    ("F1", True, 12, 16),
    ("E", True, 17, 21),
    ("F2", False, 22, 25),
    ("F1", False, 26, 29),
    ("E", False, 30, 33),
    ("Es", True, 43, 46),
    ("auroral E", True, 47, 50),
)
# Fillers are 0, 999.9 or 9999.
_HIGHEST_MHZ, _HIGHEST_KM, _FILLER_KM = 100, 2000, 999.9


class Trace(NamedTuple):
    """Points are (MHz, km). The height is NaN where the file has a filler."""

    layer: str
    is_ordinary: bool
    points: tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class ScaledIonogram:
    """`text` is the record as the file has it, which is what a case keeps."""

    reading: Reading
    traces: tuple[Trace, ...]
    text: str

    @property
    def es_trace(self) -> Trace | None:
        return next((trace for trace in self.traces if trace.layer == "Es"), None)


@dataclass(frozen=True)
class SaoFile:
    """There is at least one ionogram."""

    ionograms: tuple[ScaledIonogram, ...]
    skipped: tuple[Unusable, ...]

    def nearest(self, time_s: float | None) -> ScaledIonogram:
        """Return the ionogram nearest a time, however far that is; with no time, the first."""
        if time_s is None:
            return self.ionograms[0]
        return min(self.ionograms, key=lambda ionogram: abs(ionogram.reading.time_s - time_s))


def read_sao_traces(source: Source) -> SaoFile:
    records = list(parse_each(enumerate(sao_records(source), 1), _ionogram))
    skipped = tuple(record for record in records if isinstance(record, Unusable))
    if len(skipped) == len(records):
        raise InputError(skipped[0].reason)
    return SaoFile(tuple(record for record in records if isinstance(record, ScaledIonogram)), skipped)


def _ionogram(number: int, record: str) -> ScaledIonogram:
    reading = sao_reading(number, record)
    counts, groups = sao_groups(record, _TRACE_GROUPS[-1][-1])
    traces = []
    for layer, is_ordinary, heights, frequencies in _TRACE_GROUPS:
        try:
            pairs = zip(number_fields(groups[frequencies]), number_fields(groups[heights]), strict=True)
            points = [(float(mhz), float(km)) for mhz, km in pairs]
        except ValueError:
            raise BadRecord(f"the SAO record's {layer} trace is damaged") from None
        if len(points) != counts[heights]:
            raise BadRecord(f"the SAO record's {layer} trace is cut short")
        kept = tuple(
            (mhz, km if 0 < km < _HIGHEST_KM and km != _FILLER_KM else math.nan)
            for mhz, km in points
            if 0 < mhz < _HIGHEST_MHZ
        )
        if kept:
            traces.append(Trace(layer, is_ordinary, kept))
    return ScaledIonogram(reading, tuple(traces), record)
