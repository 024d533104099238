"""GIRO's replies for settled days, one file per ionosonde and day, in the user's cache folder."""

import hashlib
import os
import re
import time
from contextlib import suppress
from datetime import date
from pathlib import Path

from platformdirs import user_cache_path

from geo_es.services.atomic import replacing

MAX_CACHE_BYTES = 200 * 2**20
# Stations upload their backlog, so a day with no soundings is asked for again after this.
NO_DATA_KEPT_S = 14 * 86_400

has_rows = re.compile(rb"^[^#\s]", re.MULTILINE).search


class GiroCache:
    def __init__(self, service_url: str) -> None:
        self._root = Path(os.environ.get("GEO_ES_CACHE_DIR") or user_cache_path("geo-es", appauthor=False)) / "giro"
        # Kept apart by service, so that a trial server's replies never pass for GIRO's.
        self._folder = self._root / _digest(service_url.encode())[:8]

    def get(self, code: str, day: date) -> bytes | None:
        """Return a day's text; None if it is absent, fails its checksum, or has had no rows for too long."""
        path = self._path(code, day)
        try:
            stamp, _, text = path.read_bytes().partition(b"\n")
            is_stale = not has_rows(text) and time.time() - path.stat().st_mtime > NO_DATA_KEPT_S
        except OSError:
            return None
        return text if stamp == _stamp(text) and not is_stale else None

    def put(self, code: str, day: date, text: bytes) -> None:
        # A cache that cannot be written only costs a second request.
        with suppress(OSError):
            self._folder.mkdir(parents=True, exist_ok=True)
            with replacing(self._path(code, day)) as file:
                file.write(_stamp(text) + b"\n" + text)

    def trim(self) -> None:
        """Drop the oldest entries until the cache fits its limit."""
        with suppress(OSError):
            entries = [(path.stat(), path) for path in self._root.glob("*/*.txt")]
            excess_bytes = sum(stat.st_size for stat, _ in entries) - MAX_CACHE_BYTES
            for stat, path in sorted(entries, key=lambda entry: entry[0].st_mtime):
                if excess_bytes <= 0:
                    break
                path.unlink()
                excess_bytes -= stat.st_size

    def _path(self, code: str, day: date) -> Path:
        return self._folder / f"{code}_{day}.txt"


def _stamp(text: bytes) -> bytes:
    return f"# geo-es cache, sha256 {_digest(text)}".encode()


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
