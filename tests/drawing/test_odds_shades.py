import numpy as np
import pytest

from geo_es import analyse_path
from geo_es.drawing.charts.odds import path_odds_chart


def luminance(rgb):
    """As WCAG 2 defines it."""
    share = np.array(rgb) / 255
    return np.where(share <= 0.04045, share / 12.92, ((share + 0.055) / 1.055) ** 2.4) @ [0.2126, 0.7152, 0.0722]


@pytest.mark.parametrize("page", [(255, 255, 255), (14, 17, 23)])
def test_better_odds_stand_out_more_in_both_themes(page):
    chart = path_odds_chart(analyse_path("IO91", "IM76", freq_mhz=50.3).odds, 0, None).to_dict()
    apart = []
    for shade in chart["layer"][0]["encoding"]["color"]["scale"]["range"]:
        *rgb, alpha = bytes.fromhex(shade[1:])
        apart.append(abs(luminance(page + (np.array(rgb) - page) * alpha / 255) - luminance(page)))
    assert (np.diff(apart) > 0).all()
