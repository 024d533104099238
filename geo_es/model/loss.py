"""The loss at a reflection from Es, from Recommendation ITU-R P.534 (also equation G.2.1 of P.2001)."""

import numpy as np

from geo_es.arrays import Array, Numbers

HIGHEST_RATIO = 8.0


def reflection_loss_db(distance_km: Numbers, freq_mhz: Numbers, foes_mhz: Numbers, hops: Numbers = 1) -> Array:
    """Return the loss on top of that of free space. It has no cut-off at the MUF.

    NaN unless the frequency is 1 to 8 times foEs and there is one hop: published forms for two disagree by 34 dB.
    """
    ratio = freq_mhz / foes_mhz
    steepness_db = 40 / (1 + distance_km / 130 + (distance_km / 250) ** 2) + 0.2 * (distance_km / 2600) ** 2
    loss_db = steepness_db * ratio**2 + np.exp((distance_km - 1660) / 280)
    return np.where(np.equal(hops, 1) & (ratio >= 1) & (ratio <= HIGHEST_RATIO), loss_db, np.nan)
