"""What the page's server still holds after visitors with large logs have left."""

import re
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Browser

from benchmarks.made_up import write_all_txt
from benchmarks.timing import CannotMeasure, Outcome
from tests.app.serving import chromium, server_process

VISITORS, LINES = 5, 2_000_000
_SETTLE_S = 7
_PATIENCE_MS = 300_000


def memory_mb(process_id: int, field: str = "VmRSS") -> float:
    return int(re.findall(rf"{field}:\s*(\d+)", Path(f"/proc/{process_id}/status").read_text())[0]) / 1024


def upload_and_leave(browser: Browser, url: str, log: Path) -> None:
    with browser.new_context() as context:
        context.set_default_timeout(_PATIENCE_MS)
        page = context.new_page()
        page.goto(f"{url}/log")
        page.locator("input[type=file]").first.set_input_files(log)
        page.get_by_role("heading", name="Notes").wait_for()
        page.wait_for_selector('[data-test-script-state="notRunning"]')


def measure(folder: Path) -> Iterator[Outcome]:
    if sys.platform != "linux":
        raise CannotMeasure("it needs Linux, to read the server's memory")
    write_all_txt(folder / "ALL.TXT", LINES)
    held_mb = []
    with server_process(GEO_ES_JOURNAL=str(folder / "none")) as (url, process_id), chromium(lean=True) as browser:
        for _ in range(VISITORS):
            upload_and_leave(browser, url, folder / "ALL.TXT")
            time.sleep(_SETTLE_S)
            held_mb.append(memory_mb(process_id))
        peak_mb = memory_mb(process_id, "VmHWM")
    work = f"the server, after {VISITORS} visitors with {LINES:,} lines of ALL.TXT each"
    first_mb, last_mb = held_mb[0], held_mb[-1]
    yield Outcome(work, f"{last_mb:.0f} MB", f"after one, {first_mb:.0f} MB", last_mb / first_mb, "× its memory", 1.25)
    yield Outcome(work, "peak memory", "", peak_mb / 1024, " GB")
