"""What every live source yields."""

from typing import NamedTuple


class Spot(NamedTuple):
    """One station heard by another. A locator is empty if it is not known.

    `is_own` says that the user's own receiver heard it. `looked_up` says that the sender's locator came from the
    beacon list or an earlier spot.
    """

    time_s: float
    sender: str
    sender_locator: str
    receiver: str
    receiver_locator: str
    freq_mhz: float
    mode: str = ""
    snr_db: int | None = None
    propagation: str = ""
    source: str = ""
    is_own: bool = False
    looked_up: bool = False
