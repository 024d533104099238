"""A live listener under a flood of spots, on one core, and over a simulated week. It needs Linux and mosquitto."""

import json
import os
import random
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import closing
from itertools import cycle, product
from pathlib import Path
from string import ascii_uppercase
from typing import Any

from benchmarks.timing import CannotMeasure, Outcome
from geo_es.analysis.live.listener import Listener
from geo_es.analysis.live.what_to_watch import what_to_watch
from geo_es.model.bands import VHF
from geo_es.radio.spot import Spot
from geo_es.records.calls.book import MOST_CALLS
from geo_es.services.journal.writer import Journal
from tests.app.serving import ROOT, free_port
from tests.made_up_air import HOME, NOON_S, away, call, decodes, heard, mqtt_message, status
from tests.services.air import MOSQUITTO, GivenFeed, Radio, broker, live, publisher

SPOTS_PER_S, FLOOD_S = 2000, 30
DIRECTIONS_DEG = range(0, 360, 60)
STEP_S, SPOTS_IN_STEP, OWN_IN_STEP = 900, 450, 90
# By then the memories of calls and repeats are full.
SETTLED_DAY = 3
# A sunflower's spiral, which covers the disc evenly.
SITES = [away(HOME, 137.5 * site, 2000 * (site / 1000) ** 0.5) for site in range(1000)]


def made_up_spots(times_s: list[float], calls: int) -> list[Spot]:
    """Europe's worst case: every station is within 2,000 km of home, and the sky is open everywhere."""
    chance = random.Random(int(times_s[0]))
    spots = []
    for time_s in times_s:
        sender, receiver = chance.sample(range(calls), 2)
        ends = (f"S{sender}", SITES[sender % len(SITES)], f"R{receiver}", SITES[receiver % len(SITES)])
        spots.append(Spot(time_s, *ends, 50.313, "FT8"))
    return spots


def remember_a_year_of_calls(journal: Journal) -> None:
    """As many as the listener will ever keep, last heard over a year."""
    calls = (f"Q{number % 10}{''.join(letters)}" for number, letters in enumerate(product(ascii_uppercase, repeat=4)))
    heard_s = (NOON_S - 365 * 86_400 * (1 - at / MOST_CALLS) for at in range(MOST_CALLS))
    stays = {
        name: [(at_s - 86_400, at_s, site, 9)] for at_s, name, site in zip(heard_s, calls, cycle(SITES), strict=False)
    }
    journal.record_calls(stays, MOST_CALLS)


def measure(folder: Path) -> Iterator[Outcome]:
    if sys.platform != "linux":
        raise CannotMeasure("it needs Linux")
    if MOSQUITTO:
        yield from _flood(folder)
    code = "import sys, benchmarks.live as live; live.print_week(sys.argv[1])"
    by_day_mb = json.loads(subprocess.check_output([sys.executable, "-c", code, folder / "week"], cwd=ROOT))
    settled_mb, last_mb = by_day_mb[SETTLED_DAY - 1], by_day_mb[-1]
    work = f"live: peak memory after a simulated week of {7 * 86_400 // STEP_S * SPOTS_IN_STEP:,} spots"
    yield Outcome(work, f"{last_mb:.0f} MB", f"day {SETTLED_DAY}, {settled_mb:.0f} MB", last_mb / settled_mb, "×", 1.05)
    if not MOSQUITTO:
        raise CannotMeasure("its flood needs mosquitto, an MQTT broker: `apt-get install mosquitto`")


def _flood(folder: Path) -> Iterator[Outcome]:
    """The spots are dated over the last ten minutes, so the window is soon as full as it would be in the long run."""
    count, port, radio = SPOTS_PER_S * FLOOD_S, free_port(), Radio()
    times_s = [time.time() - 600 + at * 7919 % 600 for at in range(count)]
    messages = [mqtt_message(spot) for spot in made_up_spots(times_s, 20_000)]
    flags = (f"--pskreporter=127.0.0.1:{port}", radio.flag, "--no-page", f"--journal={folder / 'flood'}")
    with closing(Journal(folder / "flood", HOME, 200)) as journal:
        remember_a_year_of_calls(journal)
    with broker(folder, port), live(*flags, preexec_fn=_keep_to_one_core) as listener:
        began_cpu_s, began_s = _cpu_s(listener.process.pid), time.monotonic()
        sending = threading.Thread(target=_send_steadily, args=(port, messages))
        sending.start()
        time.sleep(FLOOD_S / 2)
        delays_s = [_alert_delay_s(listener, radio, bearing_deg) for bearing_deg in DIRECTIONS_DEG]
        sending.join()
        time.sleep(1)
        core_share = (_cpu_s(listener.process.pid) - began_cpu_s) / (time.monotonic() - began_s)
        peak_mb = _peak_mb(listener.process.pid)
        listener.end(signal.SIGTERM)
    kept_up = sum(spot["source"] == "pskreporter" for spot in listener.all("spot"))
    ours = f"{kept_up:,} reported, with {core_share:.0%} of a core and {peak_mb:.0f} MB"
    work = (
        f"live: {SPOTS_PER_S:,} spots a second over MQTT for {FLOOD_S} s, on one core, with {MOST_CALLS:,} calls known"
    )
    yield Outcome(work, ours, f"{count:,} sent", kept_up / count, "× those sent", at_least=0.999)
    work = f"live: from a deciding datagram to its alert in that flood, the worst of {len(delays_s)}"
    yield Outcome(work, f"{max(delays_s):.2f} s", "none", max(delays_s), " s", 1)


def _send_steadily(port: int, messages: list[tuple[str, str]]) -> None:
    with publisher(port) as client:
        began_s = time.monotonic()
        for at, (topic, payload) in enumerate(messages):
            if at % 20 == 0:
                time.sleep(max(0, began_s + at / SPOTS_PER_S - time.monotonic()))
            client.publish(topic, payload)


def _alert_delay_s(listener: Any, radio: Radio, bearing_deg: float) -> float:
    now_s = time.time()
    spots = [heard(now_s - 75 * turn, int(bearing_deg) + turn, bearing_deg, freq_mhz=144.174) for turn in range(4)]
    deciding, *earlier = decodes(spots)
    radio.send(status(144_174_000), *earlier)
    listener.next("spot", sender=call(int(bearing_deg) + 3))
    time.sleep(random.uniform(0.2, 0.7))
    sent_s = time.monotonic()
    radio.send(deciding)
    listener.next("alert", band="2m")
    return time.monotonic() - sent_s


def print_week(path: str) -> None:
    """Print the peak memory so far at the end of each day. Calls keep changing, and the journal reaches its limit."""
    feed, by_day_mb = GivenFeed(), []
    with closing(Journal(Path(path), HOME, 2)) as journal:
        listener = Listener(what_to_watch(HOME), [VHF], [feed], journal, NOON_S)
        for elapsed_s in range(STEP_S, 7 * 86_400 + 1, STEP_S):
            now_s = NOON_S + elapsed_s
            spots = made_up_spots([now_s - 2 * at for at in range(SPOTS_IN_STEP)], 10**7)
            own = [spot._replace(is_own=True, receiver_locator=HOME) for spot in spots[:OWN_IN_STEP]]
            feed.give(own + spots[OWN_IN_STEP:])
            listener.step(now_s)
            listener.show(now_s)
            if elapsed_s % 86_400 == 0:
                by_day_mb.append(_peak_mb(os.getpid()))
    print(json.dumps(by_day_mb))


def _keep_to_one_core() -> None:
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})


def _cpu_s(pid: int) -> float:
    user_ticks, system_ticks = Path(f"/proc/{pid}/stat").read_text().split()[13:15]
    return (int(user_ticks) + int(system_ticks)) / os.sysconf("SC_CLK_TCK")


def _peak_mb(pid: int) -> float:
    return int(Path(f"/proc/{pid}/status").read_text().partition("VmHWM:")[2].split()[0]) / 1024
