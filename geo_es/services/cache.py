"""A service's replies, a file each, in the user's cache folder.

A file is a checksum line and then the content. Its name gives its format: "v2_" leads all but GIRO's settled days.
"""

import hashlib
import os
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_cache_path

from geo_es.radio.times import DAY_S
from geo_es.services.atomic import replacing

MAX_CACHE_BYTES = 200 * 2**20
# Stations upload their backlog, so what had no soundings is asked for again after this.
NO_DATA_KEPT_S = 14 * DAY_S
# Stations upload late and values are rescaled, so a recent day is asked for afresh.
DAYS_TO_SETTLE = 3
# But those who ask for the latest readings share a reply for this long. Few ionosondes sound more often.
RECENT_KEPT_S = 5 * 60


class Entry(NamedTuple):
    content: bytes
    written_s: float

    @property
    def age_s(self) -> float:
        return time.time() - self.written_s


class Cache:
    def __init__(self, service: str, url: str) -> None:
        root = Path(os.environ.get("GEO_ES_CACHE_DIR") or user_cache_path("geo-es", appauthor=False))
        # Kept apart by address, so that a trial server's replies never pass for the real one's.
        self._folder = root / service.lower() / _digest(url.encode())[:8]

    def get(self, name: str) -> Entry | None:
        """Return None if it is absent, or fails its checksum."""
        path = self._folder / name
        try:
            stamp, _, content = path.read_bytes().partition(b"\n")
            return Entry(content, path.stat().st_mtime) if stamp == _stamp(content) else None
        except OSError:
            return None

    def put(self, contents: dict[str, bytes]) -> None:
        # A cache that cannot be written only costs a second request.
        with suppress(OSError):
            for name, content in contents.items():
                self._folder.mkdir(parents=True, exist_ok=True)
                with replacing(self._folder / name) as file:
                    file.write(_stamp(content) + b"\n" + content)
            self._trim()

    def _trim(self) -> None:
        """Drop the service's oldest entries until they fit the limit."""
        entries = [(path.stat(), path) for kind in ("*/*.txt", "*/v2_*") for path in self._folder.parent.glob(kind)]
        excess_bytes = sum(stat.st_size for stat, _ in entries) - MAX_CACHE_BYTES
        for stat, path in sorted(entries, key=lambda entry: entry[0].st_mtime):
            if excess_bytes <= 0:
                break
            path.unlink()
            excess_bytes -= stat.st_size


def _stamp(content: bytes) -> bytes:
    return f"# geo-es cache, sha256 {_digest(content)}".encode()


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
