"""The user's own spots that have no locator yet. Once their sender is placed they count, as of that moment."""

from collections.abc import Iterable, Iterator

from geo_es.analysis.live.engine.window import WINDOW_S
from geo_es.radio.spot import Spot
from geo_es.records.calls.book import CallBook

_MOST_SENDERS, _MOST_SPOTS_EACH = 1000, 30


class Unplaced:
    def __init__(self) -> None:
        self._by_sender: dict[str, list[Spot]] = {}

    def with_earlier(self, spots: Iterable[Spot]) -> Iterator[Spot]:
        """Yield the spots that have a locator, each followed by its sender's recent ones that had none."""
        for spot in spots:
            if not spot.sender_locator:
                self._hold(spot)
                continue
            yield spot
            if spot.sender in self._by_sender:
                yield from self._release(spot.sender, spot.sender_locator, spot.time_s)

    def placed_by(self, calls: CallBook, now_s: float) -> Iterator[Spot]:
        """Yield the spots whose senders the book has come to know."""
        for sender, (*_, latest) in list(self._by_sender.items()):
            if locator := calls.place(sender, latest.time_s, latest.freq_mhz, latest.receiver_locator):
                yield from self._release(sender, locator, now_s)

    def _hold(self, spot: Spot) -> None:
        self._by_sender[spot.sender] = [*self._by_sender.pop(spot.sender, []), spot][-_MOST_SPOTS_EACH:]
        if len(self._by_sender) > _MOST_SENDERS:
            del self._by_sender[next(iter(self._by_sender))]

    def _release(self, sender: str, locator: str, now_s: float) -> list[Spot]:
        recent = (spot for spot in self._by_sender.pop(sender) if spot.time_s > now_s - WINDOW_S)
        return [spot._replace(sender_locator=locator, looked_up=True) for spot in recent]
