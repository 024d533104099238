"""The server frees a visitor's uploads without waiting for another visitor."""

import sys
import time

import pytest

from benchmarks.memory import memory_mb
from tests.app.serving import server_process


@pytest.mark.skipif(sys.platform != "linux", reason="the server's memory is read from /proc")
def test_an_upload_is_freed_once_its_tab_has_closed(browser, tmp_path):
    (tmp_path / "log").write_bytes(b" " * 100 * 2**20)
    with server_process(STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL="1") as (url, process_id):
        with browser.new_context() as context:
            page = context.new_page()
            page.goto(f"{url}/log")
            page.locator("input[type=file]").first.set_input_files(tmp_path / "log")
            page.get_by_text("pages of blank space").first.wait_for()
            held_mb = memory_mb(process_id)
        deadline_s = time.monotonic() + 30
        while memory_mb(process_id) > held_mb - 80 and time.monotonic() < deadline_s:
            time.sleep(0.2)
        assert memory_mb(process_id) <= held_mb - 80
