"""Typed values take the spellings that files may use."""

import pytest
from pytest import approx

from geo_es import InputError, analyse_hop, plan_beacons


@pytest.mark.parametrize(
    ("argument", "typed", "value"),
    [
        *(("freq_mhz", typed, 50.313) for typed in ("50313", "50.313MHz", "50,313", "50313 kHz", "50 313 000")),
        ("freq_mhz", "6m", 50),
        ("freq_mhz", "6", 6),
        ("height_km", "92km", 92),
        ("height_km", "92,5 KM", 92.5),
        ("foes_mhz", "9.4 MHz", 9.4),
        ("foes_mhz", "9,400", 9.4),
        ("foes_mhz", "9400 kHz", 9.4),
        *(("distance_km", typed, 1500) for typed in ("1,500", "1 500 km", "1,500.0", "1.5e3")),
        ("distance_km", "1000 mi", 1609.344),
    ],
)
def test_numbers(argument, typed, value):
    assert getattr(analyse_hop(**{"distance_km": 1000, argument: typed}), argument) == approx(value)


@pytest.mark.parametrize(("argument", "typed"), [("height_km", "92 MHz"), ("foes_mhz", "9 km"), ("freq_mhz", "nan")])
def test_a_wrong_unit_is_refused(argument, typed):
    with pytest.raises(InputError, match=typed):
        analyse_hop(distance_km=1000, **{argument: typed})


@pytest.mark.parametrize(("typed", "band"), [("50", "6m"), ("144", "2m"), ("50MHz", "6m"), ("6", "6m"), ("4 M", "4m")])
def test_bands(command, typed, band):
    assert command.json("plan", "IO91", "--band", typed)["band"] == band


@pytest.mark.parametrize("typed", ["7m", "432", "", "six"])
def test_what_is_no_band_of_ours(typed):
    with pytest.raises(InputError, match="unknown band"):
        plan_beacons("IO91", band=typed)
