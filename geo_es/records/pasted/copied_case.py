"""The first lines of a case that was copied as text. They are written here too, so that the two cannot drift apart."""

import re
from typing import NamedTuple

from geo_es.errors import InputError

_LEAD, _RESULT, _NOT_HEARD = "geo-es case:", "Result:", "not heard"
# A one-line box turns a line break into a space or nothing, and a forum quotes each line with ">".
_GAP = r"[ >,]*"
_END = r"([^\[\]]{0,50}?) ?\[([^\[\]]{1,100})\]"
_opening = re.compile(
    rf"{_LEAD} ?{_END} to {_END}{_GAP}(?:(\d{{4}}-\d\d-\d\d(?: \d\d:\d\d(?::\d\d)?)?)(?: UTC)?{_GAP})?"
    rf"(?:(\d{{1,4}}(?:\.\d+)?) MHz{_GAP})?({_NOT_HEARD}{_GAP})?(?:report (.{{1,40}}?)(?: >)* ?)?(?:{_RESULT}|$)"
).search
_ROUND_BRACKETS = str.maketrans("[]", "()")


class CopiedCase(NamedTuple):
    """Each is as it would be typed, and empty if the case has none."""

    call_a: str
    a: str
    call_b: str
    b: str
    time: str
    freq: str
    is_unheard: bool
    report: str

    def lines(self, result: str) -> list[str]:
        ends = ((self.call_a, self.a), (self.call_b, self.b))
        path = " to ".join(f"{call.translate(_ROUND_BRACKETS)} [{place}]".lstrip() for call, place in ends)
        facts = [
            self.time + " UTC" * (":" in self.time),
            self.freq and f"{self.freq} MHz",
            _NOT_HEARD * self.is_unheard,
            self.report and f"report {self.report}",
        ]
        return list(filter(None, (f"{_LEAD} {path}", ", ".join(filter(None, facts)), f"{_RESULT} {result}")))


def find_copied_case(text: str) -> CopiedCase | None:
    """Raise InputError for one that was changed: its other lines name times and places that would be misread."""
    text = " ".join(text.split())
    if found := _opening(text):
        call_a, a, call_b, b, time, freq, not_heard, report = found.groups("")
        return CopiedCase(call_a, a, call_b, b, time, freq, bool(not_heard), report)
    if _LEAD in text:
        raise InputError("the first lines of this copied case were changed; paste it whole, or give its two places")
    return None
