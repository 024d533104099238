import csv

import maidenhead
from geographiclib.geodesic import Geodesic

from tests.made_up import adif


def test_ten_visitors_at_once_each_get_their_own_answer(visit, tmp_path):
    ends = [f"JN{n}{n}" for n in range(3, 8)]
    travellers = [visit(f"?a=IO91wm&b={end}") for end in ends]
    loggers = [visit("log") for _ in range(5)]
    for count, visitor in enumerate(loggers, 2):
        visitor.upload(
            "Log files", "".join(adif(call=f"Q{count}", time_on=f"1{hour}00") for hour in range(count)), name="log.adi"
        )
    for visitor in travellers:
        visitor.type("Frequency, MHz", "70")

    for end, visitor in zip(ends, travellers, strict=True):
        centres = [angle for locator in ("IO91wm", end) for angle in maidenhead.to_location(locator, center=True)]
        visitor.shows("for 70 MHz")
        visitor.shows(f"{Geodesic.WGS84.Inverse(*centres)['s12'] / 1000:.1f} km")
    for count, visitor in enumerate(loggers, 2):
        visitor.says(f"{count} contacts are probably Es")
        rows = csv.DictReader(visitor.download("CSV", tmp_path).read_text().splitlines())
        assert [row["call_b"] for row in rows] == [f"Q{count}"] * count
    visit("log").says("Add a log")
