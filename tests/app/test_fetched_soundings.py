from geo_es import read_soundings
from geo_es.app.parts.soundings_panel import _joined
from tests.made_up import file


def test_a_sounding_that_is_fetched_again_takes_its_newer_value():
    earlier = read_soundings(file("station,time,foEs\nCN53L,2009-01-02 23:00,5\nCN53L,2009-01-02 23:15,6\n"))
    fetched = read_soundings(file("station,time,foEs\nCN53L,2009-01-02 23:15,7\n"))
    assert _joined(earlier, fetched).table.foes_mhz.tolist() == [5, 7]
