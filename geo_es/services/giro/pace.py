"""Keeps this whole process within GIRO's limit on requests.

No limit is published. A public log of real requests fits about 90 at once and then 3 a minute, so we keep a little
under that, and slow down further if GIRO refuses us all the same.
"""

import threading
import time

WAIT_S = 1.5
AFTER_REFUSAL_S = 60.0
_REQUESTS_AT_ONCE = 80
_SLOW_WAIT_S = 25.0
_SLOWER_EACH_REFUSAL, _SLOWEST_WAIT_S = 1.25, 120.0
_STAYS_SLOW_S = 3600.0


class Pace:
    """Hands out turns. Nobody waits while holding the lock, so a long fetch cannot hold up anyone else."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._last_turn_s = self._slow_until_s = -float("inf")
        self._slow_wait_s = _SLOW_WAIT_S
        self._allowance = float(_REQUESTS_AT_ONCE)

    def take_turn(self) -> float:
        """Book the next request, and return the seconds until it may be sent."""
        with self._lock:
            now_s = time.monotonic()
            self._last_turn_s, self._allowance = self._next_turn(now_s, self._last_turn_s, self._allowance)
            return self._last_turn_s - now_s

    def refused(self, asked_to_wait_s: float) -> None:
        with self._lock:
            now_s = time.monotonic()
            was_slow = now_s < self._slow_until_s
            self._slow_wait_s = (
                min(self._slow_wait_s * _SLOWER_EACH_REFUSAL, _SLOWEST_WAIT_S) if was_slow else _SLOW_WAIT_S
            )
            self._slow_until_s, self._allowance = now_s + _STAYS_SLOW_S, 0.0
            # The next turn comes one slow wait after this one.
            self._last_turn_s = max(
                self._last_turn_s, now_s + max(AFTER_REFUSAL_S, asked_to_wait_s) - self._slow_wait_s
            )

    def seconds_for(self, requests: int) -> float:
        """Return how long the turns for some requests would take, if none is refused."""
        with self._lock:
            now_s = time.monotonic()
            turn_s, allowance = self._last_turn_s, self._allowance
            for _ in range(requests):
                turn_s, allowance = self._next_turn(now_s, turn_s, allowance)
            return max(0.0, turn_s - now_s)

    def _next_turn(self, now_s: float, last_s: float, allowance: float) -> tuple[float, float]:
        is_slow = max(now_s, last_s) < self._slow_until_s
        wait_s = self._slow_wait_s if is_slow else max(WAIT_S, (1 - allowance) * _SLOW_WAIT_S)
        turn_s = max(now_s, last_s + wait_s)
        return turn_s, min(_REQUESTS_AT_ONCE, allowance + (turn_s - last_s) / _SLOW_WAIT_S) - 1


_paces: dict[str, Pace] = {}


def pace_for(service_url: str) -> Pace:
    return _paces.setdefault(service_url, Pace())
