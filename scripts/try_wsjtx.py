"""Plays simulated FT8 to the real WSJT-X, and checks that `geo-es live` alerts on it: make wsjtx

It runs in a network namespace of its own, so nothing can reach the outside. The calls are made up.
"""

import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

MESSAGES = {800: "CQ VK4ZZA QG62", 1200: "CQ VK4ZZB QG63", 1600: "CQ VK4ZZC QG62"}
PERIOD_S, MOST_PERIODS = 15, 16
SETTINGS = {
    "Configuration": "MyCall=VK3ZZZ MyGrid=QF22le Rig=None PSKReporter=false UDPServer=127.0.0.1 UDPServerPort=2237 "
    "SoundInName=air.monitor SoundOutName=tx MonitorLastUsed=true",
    "Common": "Mode=FT8 DialFreq=50313000 UploadSpots=false",
    "WideGraph": "BinsPerPixel=5",
}
SOUND_MODULES = (
    "module-native-protocol-unix",
    "module-null-sink sink_name=air rate=48000",
    "module-null-sink sink_name=tx rate=48000",
)


@contextmanager
def running(*command: str, output: Any = subprocess.DEVNULL) -> Iterator[None]:
    """WSJT-X leaves its decoder behind if it alone is ended, so each program gets a process group."""
    with subprocess.Popen(command, stdout=output, start_new_session=True) as process:
        try:
            yield
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGTERM)


def make_home(home: Path) -> Path:
    """Set up WSJT-X in a new home folder, and return the path of its ALL.TXT."""
    os.environ |= dict.fromkeys(("HOME", "TMPDIR", "XDG_RUNTIME_DIR"), str(home)) | {"DISPLAY": ":76"}
    for name in ("XDG_CONFIG_HOME", "XDG_DATA_HOME", "GEO_ES_NOTIFY"):
        os.environ.pop(name, None)
    (home / ".config").mkdir()
    lines = [line for section, keys in SETTINGS.items() for line in (f"[{section}]", *keys.split())]
    (home / ".config/WSJT-X.ini").write_text("\n".join(lines))
    all_txt = home / ".local/share/WSJT-X/ALL.TXT"
    all_txt.parent.mkdir(parents=True)
    all_txt.touch()
    return all_txt


def make_audio(folder: Path) -> Path:
    for audio_hz, message in MESSAGES.items():
        simulate = ["ft8sim", message, str(audio_hz), "0", "0", "0", "1", "0"]
        subprocess.run(simulate, cwd=folder, check=True, stdout=subprocess.DEVNULL)
        (folder / "000000_000001.wav").rename(folder / f"{audio_hz}.wav")
    parts = [f"{audio_hz}.wav" for audio_hz in MESSAGES]
    subprocess.run(["sox", "-m", *parts, "air.wav", "trim", "0", "13.8"], cwd=folder, check=True)
    return folder / "air.wav"


def events(output: Path, kind: str) -> list[dict[str, Any]]:
    return [event for event in map(json.loads, output.read_text().split("\n")[:-1]) if event["event"] == kind]


def main() -> int:
    if _has_a_route():
        sys.exit("run this inside `unshare --net`, as `make wsjtx` does")
    subprocess.run(["ip", "link", "set", "lo", "up"], check=True)
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder, ExitStack() as stack:
        home = Path(folder)
        all_txt, audio = make_home(home), make_audio(home)
        outputs = {home / "udp.jsonl": ["--wsjtx"], home / "follow.jsonl": ["--follow", str(all_txt)]}
        for output, source in outputs.items():
            live = ["live", "--home", "QF22le", "--no-page", "--json", "--journal", f"{output}.sqlite", *source]
            stack.enter_context(running(sys.executable, "-m", "geo_es", *live, output=output.open("w")))
        stack.enter_context(running("Xvfb", ":76", "-screen", "0", "1200x900x24", "-nolisten", "tcp"))
        stack.enter_context(running("pulseaudio", "-n", "--exit-idle-time=-1", *(f"--load={m}" for m in SOUND_MODULES)))
        time.sleep(3)
        stack.enter_context(running("wsjtx"))
        time.sleep(5)
        for _ in range(MOST_PERIODS):
            time.sleep(PERIOD_S - time.time() % PERIOD_S)
            subprocess.run(["paplay", "-d", "air", "--latency-msec=50", audio], check=True)
            if all(events(output, "alert") for output in outputs):
                break
        print(f"WSJT-X logged {all_txt.read_text().count(' Rx ')} decodes.")
        for output in outputs:
            alerts = [alert["text"] for alert in events(output, "alert")]
            print(f"By {output.stem}: {len(events(output, 'spot'))} spots, and these alerts: {alerts}")
        return 0 if all(len(events(output, "alert")) == 1 for output in outputs) else 1


def _has_a_route() -> bool:
    return bool(subprocess.run(["ip", "route"], capture_output=True, check=False).stdout.strip())


if __name__ == "__main__":
    sys.exit(main())
