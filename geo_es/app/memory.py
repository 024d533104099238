"""Gives back the memory of visitors who have left.

Streamlit keeps a session for two minutes in case its tab reconnects, but drops it only when another visitor leaves.
Even then, cycles of references and the C allocator hold on to it. None of this has a public interface.
"""

import ctypes
import gc
import sys
from contextlib import suppress
from contextvars import Context
from functools import cache
from typing import Any

from streamlit import runtime
from streamlit.runtime.state import SessionState

from geo_es.readers.decoding.source import Source

_CHECK_EVERY_S = 2.0
_LARGE_UPLOAD_BYTES = 2 * 2**20


@cache
def start_freeing_memory() -> None:
    if runtime.exists() and type(server := runtime.get_instance()) is runtime.Runtime:  # AppTest has a mock
        # A copy of this visitor's context would keep their session alive.
        server._get_async_objs().eventloop.call_soon_threadsafe(_Sweeper(server).run, context=Context())


class _Sweeper:
    """Runs on the server's event loop. A full collection stalls that, so only large uploads bring one about."""

    def __init__(self, server: Any) -> None:
        self._server = server
        self._large: set[str] = set()
        self._left: list[str] = []  # of the large sessions, in the order that their tabs closed
        self._releases_due = 0

    def run(self) -> None:
        self._server._get_async_objs().eventloop.call_later(_CHECK_EVERY_S, self.run)
        if self._drop_sessions():
            self._releases_due = 2  # the session's script may not have stopped by the first
        if self._releases_due:
            self._releases_due -= 1
            _release_memory()

    def _drop_sessions(self) -> bool:
        """Let only the last large session wait for its tab. Say whether any has left or gone."""
        manager = self._server._session_mgr
        for _, expired in manager._session_storage._cache.expire():
            if _has_large_upload(expired.session.session_state):  # it may have come and gone between two checks
                self._large.add(expired.session.id)
            expired.session.shutdown()
            # A variable in Streamlit's main loop still refers to the last session served.
            vars(expired.session).update(_session_state=SessionState())
            expired.session._fragment_storage.clear()
        sessions = {info.session.id: info.session for info in manager.list_sessions()}
        self._large |= {name for name, session in sessions.items() if _has_large_upload(session.session_state)}
        gone = self._large - sessions.keys()
        self._large -= gone
        away = {name for name in self._large if not manager.is_active_session(name)}
        newly_left = away.difference(self._left)
        self._left = [*(name for name in self._left if name in away), *newly_left]
        for name in self._left[:-1]:
            self._server.close_session(name)
        return bool(gone or newly_left)


def _has_large_upload(state: Any) -> bool:
    with suppress(RuntimeError, KeyError):  # its script is changing it; the next check will do
        kept = [state[key] for key in state if key.endswith("-files")]
        files = [file for files in kept if isinstance(files, list) for file in files if isinstance(file, Source)]
        return sum(file.size_bytes for file in files) > _LARGE_UPLOAD_BYTES
    return False


def _release_memory() -> None:
    gc.collect()
    if pyarrow := sys.modules.get("pyarrow"):
        pyarrow.default_memory_pool().release_unused()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):  # glibc alone has it
        trim(0)
