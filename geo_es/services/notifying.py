"""Sends alerts on through Apprise, off the listener's thread. The URLs are secrets, so no message repeats one."""

import logging
import queue
import threading
import time
from collections.abc import Sequence
from typing import Any

from geo_es.errors import InputError

URLS_VARIABLE = "GEO_ES_NOTIFY"
RETRY_DELAYS_S = (5.0, 30.0)
_MOST_QUEUED = 50
_FINISH_WITHIN_S = 3.0


class Notifier:
    def __init__(self, urls: Sequence[str]) -> None:
        try:
            from apprise import Apprise
        except ImportError:
            raise InputError('--notify needs Apprise: pip install "geo-es[notify]"') from None
        logging.getLogger("apprise").propagate = False  # its messages quote the URLs
        self._services = [Apprise() for _ in urls]
        for number, (service, url) in enumerate(zip(self._services, urls, strict=True), 1):
            if not _succeeds(service.add, url):
                raise InputError(f"Apprise does not know notify URL number {number}; it is not shown, being a secret")
        self._messages: queue.Queue[tuple[str, str]] = queue.Queue(_MOST_QUEUED)
        self._faults: queue.SimpleQueue[str] = queue.SimpleQueue()
        threading.Thread(target=self._keep_sending, name="notify", daemon=True).start()

    def send(self, title: str, body: str) -> None:
        try:
            self._messages.put_nowait((title, body))
        except queue.Full:
            self._faults.put("too many notifications are waiting, so one was dropped")

    def take_faults(self) -> list[str]:
        return [self._faults.get() for _ in range(self._faults.qsize())]

    def finish(self) -> None:
        """Give what is waiting a moment to go."""
        deadline_s = time.monotonic() + _FINISH_WITHIN_S
        while self._messages.unfinished_tasks and time.monotonic() < deadline_s:
            time.sleep(0.05)

    def _keep_sending(self) -> None:
        while True:
            title, body = self._messages.get()
            unsent = dict(enumerate(self._services, 1))
            for delay_s in (0.0, *RETRY_DELAYS_S):
                time.sleep(delay_s)
                for number, service in list(unsent.items()):
                    if _succeeds(service.notify, body=body, title=title, body_format="text"):
                        del unsent[number]
                    else:
                        self._faults.put(f"a try to send to notify URL number {number} failed")
                if not unsent:
                    break
            self._messages.task_done()


def _succeeds(call: Any, *arguments: str, **options: str) -> bool:
    try:
        return bool(call(*arguments, **options))
    except Exception:  # a traceback could show the URL
        return False
