"""How soon and how rightly does the live engine alert? python -m scripts.score_alerts FOLDER

FOLDER has the recordings that docs/live-scores.md names. This prints that page's table.
"""

import csv
import sys
from pathlib import Path
from statistics import median
from typing import NamedTuple

from geo_es.analysis.live.engine.results import Alert
from geo_es.analysis.live.engine.window import WINDOW_S
from geo_es.analysis.live.replay import replay_log, replay_spots
from geo_es.analysis.live.what_to_watch import what_to_watch
from geo_es.radio.spot import Spot
from geo_es.readers.values.times import parse_instant_s

MAY = "jtdx_6m_2022-05-06_to_21"
LATVIAN_HOMES = ("KO16dk", "KO16ox", "KO06qr", "KO27ff")
QUIET_HOMES = {
    "pskr_2m_no_es_2025-08-20.csv": ("IO91wm", "JO02od", "JO62", "JO91", "JN97"),
    "contest_2m_no_es_2016-05-07.csv": ("KN12qp", "JN95ki", "JN58"),
    "contest_6m_no_es_2024-09-12.csv": ("KO26bw", "KO26wm", "KO37qi", "JO78"),
}
# The stretches of that recording in which stations are heard at the range of Es, hour after hour.
AUGUST_OPENINGS = (
    ("2025-08-19T19:30", "2025-08-19T22:00"),
    ("2025-08-20T06:00", "2025-08-20T14:00"),
    ("2025-08-20T17:00", "2025-08-20T20:00"),
    ("2025-08-21T08:30", "2025-08-21T11:30"),
)


class MayScore(NamedTuple):
    """`delays_min` and `alerts` have an entry for each opening that had a cloud alert."""

    openings: int
    delays_min: list[float]
    alerts: list[int]
    stray_alerts: int
    far: list[Alert]


def score_may(folder: Path, *, with_list: bool) -> MayScore:
    calls = folder / "CALL3.TXT.gz" if with_list else None
    alerts = replay_log(folder / f"{MAY}_ALL.TXT.gz", "OM89fv", calls=calls).alerts
    with (folder / f"{MAY}_episodes.csv").open(newline="") as file:
        openings = [episode for episode in csv.DictReader(file) if episode["third_sender_utc"]]
    delays_min, counts, within = [], [], 0
    for opening in openings:
        during = between(alerts, opening["first_utc"], opening["last_utc"], WINDOW_S)
        within += len(during)
        if clouds := of_kind(during, "cloud"):
            delay_s = parse_instant_s(clouds[0]["time_utc"]) - parse_instant_s(opening["third_sender_utc"])
            delays_min.append(delay_s / 60)
            counts.append(len(clouds))
    return MayScore(len(openings), delays_min, counts, len(alerts) - within, of_kind(alerts, "far"))


def between(alerts: list[Alert], first_utc: str, last_utc: str, late_s: float = 0) -> list[Alert]:
    first_s, last_s = parse_instant_s(first_utc), parse_instant_s(last_utc) + late_s
    return [alert for alert in alerts if first_s <= parse_instant_s(alert["time_utc"]) <= last_s]


def of_kind(alerts: list[Alert], kind: str) -> list[Alert]:
    return [alert for alert in alerts if alert["kind"] == kind]


def made_up_atlantic() -> list[Alert]:
    """Four made-up stations in New England, heard in London in turn, one every 30 s."""
    start_s, squares = parse_instant_s("2024-06-15T19:00"), ("FN42", "FN31", "FN43", "FN41")
    spots = [
        Spot(start_s + 30 * turn, f"Q{turn % 4}ZZZ", squares[turn % 4], "", "IO91wm", 50.313, "FT8", is_own=True)
        for turn in range(40)
    ]
    return replay_spots(spots, what_to_watch("IO91wm")).alerts


def _far_text(alert: Alert) -> str:
    doubts = "".join(f", `{doubt}`" for doubt in alert["doubts"])
    where = f"{alert['bearing_deg']:.0f}°, {alert['regions'][0]}{doubts}"
    return f"{alert['time_utc'][5:16].replace('T', ' ')} ({where})"


def rows(folder: Path) -> list[tuple[str, str]]:
    table = []
    for with_list in (True, False):
        may = score_may(folder, with_list=with_list)
        result = (
            f"{len(may.alerts)} of {may.openings} openings have a cloud alert, a median of "
            f"{median(may.delays_min):.1f} minutes after the third sender. {sum(may.alerts) / len(may.alerts):.1f} "
            f"cloud alerts each, and at most {max(may.alerts)}. {may.stray_alerts} alerts at other times"
        )
        table.append((f"6 m, 16 days of May, {'with' if with_list else 'without'} CALL3.TXT", result))
        if with_list:
            table.append(("its `far` alerts", "; ".join(map(_far_text, may.far))))
    table.append(("a **made-up** Atlantic opening from 19:00", "; ".join(map(_far_text, made_up_atlantic()))))

    latvia = [replay_log(folder / "contest_2m_es_2025-06-03.csv", home).alerts for home in LATVIAN_HOMES]
    firsts = [next((alert for alert in alerts if alert["band"] == "2m"), None) for alerts in latvia]
    told = ", ".join(f"{alert['time_utc'][11:16]} `{alert['chance']}`" for alert in firsts if alert)
    table.append(
        ("2 m Es, Latvia to Ireland", f"{len(list(filter(None, firsts)))} of {len(firsts)} homes told: {told}")
    )
    for name, homes in QUIET_HOMES.items():
        count = sum(len(replay_log(folder / name, home).alerts) for home in homes)
        table.append((f"no Es: `{name}`", f"{count} alerts, from {len(homes)} homes"))

    january = replay_log(folder / "wsjtx_10m_f2_2025-01_ALL.TXT.gz", "EM48").alerts
    plain = sum("f2" not in alert["doubts"] for alert in january)
    kinds = f"{len(of_kind(january, 'cloud'))} cloud and {len(of_kind(january, 'far'))} far alerts"
    table.append(("10 m, three days of January", f"{kinds}; {plain} without the doubt `f2`"))
    august = replay_log(folder / "pskr_10m_es_2025-08-19_to_21.csv.gz", "IO91wm").alerts
    as_es = [alert for alert in of_kind(august, "cloud") if not alert["doubts"]]
    caught = sum(bool(between(as_es, *span)) for span in AUGUST_OPENINGS)
    doubted = (
        f"{len(of_kind(august, 'cloud')) - len(as_es)} cloud and {len(of_kind(august, 'far'))} far alerts have `f2`"
    )
    table.append(("10 m, three days of August", f"{caught} of {len(AUGUST_OPENINGS)} openings alert as Es; {doubted}"))
    return table


if __name__ == "__main__":
    print("| recording | result |\n|---|---|")
    for recording, outcome in rows(Path(sys.argv[1])):
        print(f"| {recording} | {outcome} |")
