"""Asks a public archive over HTTP: politely, within limits of size and time, and naming the cause of a failure."""

import os
import re
import time
from collections.abc import Callable
from typing import TypeAlias
from urllib.parse import urlsplit

import requests

from geo_es.errors import InputError, quote
from geo_es.services.cache import Cache
from geo_es.services.giro.pace import pace_for

TIMEOUT_S = 30.0
_SLOWEST_BYTES_PER_S = 20_000
_TRIES, _GATEWAY_TRIES = 5, 3
_LONGEST_WAIT_S = 600.0
_is_web_page = re.compile(rb"(?:\xef\xbb\xbf)?\s*<").match

# Told the seconds left to wait, about once a second; it may raise, to cancel.
Waiting: TypeAlias = Callable[[float], object]


class ServiceFault(InputError):
    """One request failed; others may succeed."""


class Unreachable(ServiceFault):
    """There is no point in sending further requests."""


class NotFound(ServiceFault):
    """HTTP 404."""


def just_wait(_left_s: float) -> None:
    pass


class WebService:
    """GEO_ES_<NAME>_URL replaces the default address. If it is a bare host, it gets the default's path."""

    def __init__(self, name: str, default_url: str) -> None:
        setting = f"GEO_ES_{name.upper()}_URL"
        url = os.environ.get(setting) or default_url
        if not re.match(r"https?://(?:[^/\[\]\s]+|\[[\d:a-f]+][:\d]*)(?:/|$)", url):
            raise InputError(f"{setting} must be an http or https address, not {quote(url)}")
        parts = urlsplit(url)
        self.name, self.host = name, f"{parts.scheme}://{parts.netloc}"
        self.url = url if parts.path.strip("/") else self.host + urlsplit(default_url).path
        # Only GIRO's limit has been measured, so the others get its pace too.
        self.cache, self.pace = Cache(name, self.url), pace_for(self.url)

    def get(self, url: str, max_bytes: int, while_waiting: Waiting, *, only_start: bool = False) -> bytes:
        """Return a reply that is neither empty nor a web page. With `only_start`, stop reading at `max_bytes`."""
        for tried in range(1, _TRIES + 1):
            _wait(self.pace.take_turn(), while_waiting)
            with self._open(url) as reply:
                status, retry_after = reply.status_code, reply.headers.get("Retry-After", "")
                if status == 200:
                    return self._read(reply, max_bytes, while_waiting, only_start)
            if status in (502, 504):
                if tried >= _GATEWAY_TRIES:
                    raise Unreachable(f"{self.name} answered with HTTP {status}, after {tried} tries")
            elif status in (429, 503):
                asked_s = float(retry_after[:9]) if retry_after.isascii() and retry_after.isdecimal() else 0.0
                self.pace.refused(min(asked_s, _LONGEST_WAIT_S))
                if asked_s > _LONGEST_WAIT_S:
                    break
            else:
                raise (NotFound if status == 404 else ServiceFault)(f"{self.name} answered with HTTP {status}")
        raise Unreachable(f"{self.name} is turning requests away (HTTP {status}); try again later, and it will resume")

    def cut_short(self) -> ServiceFault:
        return ServiceFault(f"{self.name}'s reply was cut short")

    def _silent(self) -> Unreachable:
        return Unreachable(f"{self.name} did not answer within {TIMEOUT_S:g} s")

    def _open(self, url: str) -> requests.Response:
        try:
            return requests.get(url, timeout=TIMEOUT_S, stream=True, headers={"User-Agent": "geo-es"})
        except requests.Timeout:
            raise self._silent() from None
        except requests.exceptions.SSLError as fault:
            if "CERTIFICATE_VERIFY_FAILED" in str(fault):  # OpenSSL's code, which requests passes on only as text
                raise Unreachable(f"{self.name}'s security certificate is not valid, so it was not asked") from None
            raise Unreachable(f"could not make a secure connection to {self.name}") from None
        except (requests.RequestException, ValueError):
            raise Unreachable(f"could not reach {self.name} at {self.host}; you may be offline") from None

    def _read(self, reply: requests.Response, max_bytes: int, while_waiting: Waiting, only_start: bool) -> bytes:
        content, start_s = bytearray(), time.monotonic()
        shown_s = start_s
        try:
            for chunk in reply.iter_content(2**12):
                content += chunk
                if len(content) > max_bytes:
                    if only_start:
                        break
                    raise ServiceFault(f"{self.name}'s reply is over the limit of {max_bytes / 2**20:g} MB")
                now_s = time.monotonic()
                if now_s - start_s > 4 * TIMEOUT_S + len(content) / _SLOWEST_BYTES_PER_S:
                    raise Unreachable(f"{self.name}'s reply was too slow")
                if now_s - shown_s > 1:
                    while_waiting(0)
                    shown_s = now_s
        except requests.ConnectionError:  # what a timeout becomes, once a reply has begun
            raise self._silent() from None
        except requests.RequestException:
            raise self.cut_short() from None
        if not content or content.isspace():
            raise ServiceFault(f"{self.name} sent an empty reply")
        if _is_web_page(content):
            raise ServiceFault(f"{self.name} sent a web page in place of data")
        return bytes(content)


def _wait(seconds: float, while_waiting: Waiting) -> None:
    while seconds > 0:
        while_waiting(seconds)
        time.sleep(min(1.0, seconds))
        seconds -= 1.0
