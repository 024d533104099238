import math
import random

import pytest

from geo_es.errors import InputError
from geo_es.model.ionogram import Axis, Calibration, oblique_echo, read_trace_end
from tests.made_up_ionograms import manifest

AXES = Calibration(Axis.through([(100, 2), (500, 12)], False), Axis.through([(340, 100), (40, 400)], False), 560)


def test_clicks_at_the_samples_points_give_their_values(samples):
    rows = [row for row in manifest(samples / "ionograms") if row["es_end_mhz"]]
    assert len(rows) == 5
    for row in rows:
        frequency, height = (
            Axis.through(
                [(float(row[f"{axis}{n}_px"]), float(row[f"{axis}{n}_{unit}"])) for n in "12"],
                row[f"{axis}_scale"] == "log",
            )
            for axis, unit in (("f", "mhz"), ("h", "km"))
        )
        axes, end = Calibration(frequency, height, float(row["box_right"])), (row["es_end_x"], row["es_end_y"])
        reading = read_trace_end(axes, tuple(map(float, end)), is_ordinary=False, gyro_mhz=None)
        assert reading.ftes_mhz == pytest.approx(float(row["es_end_mhz"]), abs=0.1)
        assert reading.height_km == pytest.approx(float(row["es_end_km"]), abs=3)
        assert (reading.is_lower_bound, reading.foes_mhz) == ("axis_cut" in row["file"], None)


def test_three_rough_ticks_in_any_order_tell_the_scale():
    chance = random.Random(1)
    for _ in range(300):
        is_log, left_px, width_px = chance.random() < 0.5, chance.uniform(20, 200), chance.uniform(500, 1200)

        def px(mhz):
            return left_px + width_px * (math.log(mhz, 20) if is_log else mhz / 20)  # noqa: B023

        labels = chance.sample([chance.randint(1, 3), chance.randint(6, 9), chance.randint(15, 20)], 3)
        axis, mhz = Axis.through([(px(each) + chance.uniform(-1, 1), each) for each in labels]), chance.uniform(3, 15)
        assert axis.is_log == is_log
        assert axis.value_at(px(mhz)) == pytest.approx(mhz, abs=0.1)
        assert axis.px_of(mhz) == pytest.approx(px(mhz), abs=1)


@pytest.mark.parametrize(
    ("ticks", "is_log", "reason"),
    [
        ([(100, 2), (105, 12)], False, "too close"),
        ([(100, 2), (500, 12)], None, "too few"),
        ([(100, 2), (500, 2)], False, "must differ"),
        ([(100, 2), (300, 14), (500, 12)], None, "in order"),
        ([(100, 2), (300, 10), (500, 12)], None, "neither"),
        ([(100, 0), (500, 12)], True, "no 0"),
    ],
)
def test_ticks_that_make_no_axis_are_refused(ticks, is_log, reason):
    with pytest.raises(InputError, match=reason):
        Axis.through(ticks, is_log)


def test_the_articles_figure_9():
    reading = read_trace_end(AXES, (428, 348), is_ordinary=False, gyro_mhz=1.6)
    assert (reading.ftes_mhz, reading.foes_mhz, reading.height_km, reading.is_lower_bound) == (10.2, 9.4, 92, False)
    assert read_trace_end(AXES, (428, 348), is_ordinary=True, gyro_mhz=1.6).foes_mhz == 10.2
    assert (round(oblique_echo(128, 92).angle_deg), oblique_echo(128, 92).multiple) == (44, None)


def test_the_edge_is_a_lower_bound_and_other_points_are_refused():
    reading = read_trace_end(AXES, (566, 340), is_ordinary=True, gyro_mhz=None)
    assert (reading.foes_mhz, reading.is_lower_bound) == (13.5, True)
    for point in ((595, 340), (5, 340), (300, 140), (300, 395)):
        with pytest.raises(InputError):
            read_trace_end(AXES, point, is_ordinary=True, gyro_mhz=None)


def test_an_echo_at_twice_the_height_may_be_a_multiple_and_one_below_is_refused():
    assert (oblique_echo(200, 100).angle_deg, oblique_echo(205, 100).multiple) == (60, 2)
    assert oblique_echo(103, 100).multiple is None
    with pytest.raises(InputError, match="not above"):
        oblique_echo(95, 100)
