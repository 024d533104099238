"""The four kinds of listening: heard or not, with the Es enough or not. Files and cases both go by these rules."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from geo_es.analysis.plan.heard import BeaconKey, Reception
from geo_es.analysis.soundings import conclusions as said
from geo_es.messages import Tone, Verdict
from geo_es.wording import counted

KINDS = ("heard_too_weak", "heard_enough", "not_heard_enough", "not_heard_too_weak", "unjudged")
HEARD_TOO_WEAK, HEARD_ENOUGH, NOT_HEARD_ENOUGH, NOT_HEARD_TOO_WEAK, UNJUDGED = KINDS
_NO_FLAT_LAYER = "Not heard, and the Es was too weak for a flat layer"
# By a contact's conclusion: whether the Es was enough for a flat layer, and what to say if nothing was heard.
_MEANINGS = {
    said.CONCLUSIONS[place]: meaning
    for place, meaning in {
        said.NONE: (None, None),
        said.FLAT: (True, "Not heard, though a flat Es layer could have carried it"),
        said.NEARLY_FLAT: (None, "Not heard, and the Es was nearly enough"),
        said.RIPPLED: (False, _NO_FLAT_LAYER),
        said.NO_RIPPLES: (False, _NO_FLAT_LAYER),
        said.SEE_TRACE: (False, _NO_FLAT_LAYER),
        said.TOO_WEAK: (False, "Not heard, and the Es was too weak"),
        said.SAW_NO_ES: (False, "Not heard, and the ionosonde saw no Es"),
        said.ONLY_A_LIMIT: (None, "Not heard, and the reading is only a limit"),
    }.items()
}
NOT_HEARD_CONCLUSIONS = tuple(words for _, words in _MEANINGS.values())


@dataclass(frozen=True)
class KindCounts:
    """One beacon's count of each of KINDS."""

    callsign: str
    freq_mhz: float
    counts: dict[str, int]


def own_conclusion(conclusion: str | None, heard: bool | None) -> str | None:
    """Take the conclusion that a contact would get. A silence is no contact to explain, so it has other words."""
    return _MEANINGS[conclusion][1] if heard is False else conclusion


def listening_kind(conclusion: str | None, heard: bool, is_every_hop_sounded: bool) -> str:
    """Take the conclusion that a contact would get. One weak hop shuts a path, but one strong hop does not open it."""
    is_enough = _MEANINGS[conclusion][0]
    if is_enough is None or (is_enough and not is_every_hop_sounded):
        return UNJUDGED
    if heard:
        return HEARD_ENOUGH if is_enough else HEARD_TOO_WEAK
    return NOT_HEARD_ENOUGH if is_enough else NOT_HEARD_TOO_WEAK


def count_kinds(listened: Iterable[Reception]) -> list[KindCounts]:
    """Those most often heard through Es that was too weak come first."""
    found: dict[BeaconKey, Counter[str]] = defaultdict(Counter)
    for each in listened:
        found[each.callsign, each.freq_mhz][each.kind] += 1
    beacons = [KindCounts(*beacon, {kind: its[kind] for kind in KINDS}) for beacon, its in sorted(found.items())]
    return sorted(beacons, key=lambda beacon: [-count for count in beacon.counts.values()])


def kinds_verdict(beacons: Sequence[KindCounts]) -> Verdict:
    total = {kind: sum(beacon.counts[kind] for beacon in beacons) for kind in KINDS}
    unjudged = total.pop(UNJUDGED)
    needs = "That needs a clear reading from an ionosonde that sees the path."
    if not any(total.values()):
        return Verdict(f"{counted(unjudged, 'report')}, not judged", Tone.PLAIN, needs)
    sentence = (
        f"Es enough for a flat layer: {total[HEARD_ENOUGH]:,} heard, {total[NOT_HEARD_ENOUGH]:,} not heard. "
        f"Es too weak: {total[HEARD_TOO_WEAK]:,} heard, {total[NOT_HEARD_TOO_WEAK]:,} not heard."
    ) + f" Not judged: {unjudged:,}." * bool(unjudged)
    if not total[HEARD_TOO_WEAK]:
        return Verdict(f"{counted(sum(total.values()), 'report')} judged by the readings", Tone.PLAIN, sentence)
    words = f"Heard though the Es was too weak: {counted(total[HEARD_TOO_WEAK], 'time')}"
    step = "Look at each ionogram. A spread trace points to a rippled layer, but a reading can also be wrong."
    return Verdict(words, Tone.UNLIKELY, sentence, step)
