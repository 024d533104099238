"""Made-up spots, datagrams and messages. Positions come from geographiclib and maidenhead, not from geo-es."""

import json
import struct

import maidenhead
from geographiclib.geodesic import Geodesic

from geo_es.radio.spot import Spot

HOME = "IO91wm"
NOON_S = 1_718_452_800.0  # 2024-06-15 12:00 UTC


def away(locator, bearing_deg, distance_km):
    end = Geodesic.WGS84.Direct(*maidenhead.to_location(locator, center=True), bearing_deg, 1000 * distance_km)
    return maidenhead.to_maiden(end["lat2"], end["lon2"])


def call(number):
    """No country has the prefix Q."""
    return f"Q{number // 676 % 10}Z{chr(65 + number // 26 % 26)}{chr(65 + number % 26)}"


def heard(time_s, number, bearing_deg=120, distance_km=1700, freq_mhz=50.313, mode="FT8"):
    """A station that the user's own receiver heard."""
    return Spot(time_s, call(number), away(HOME, bearing_deg, distance_km), "", HOME, freq_mhz, mode, is_own=True)


def across(time_s, sender, receiver, hop_km=1700, freq_mhz=50.313, cloud=None):
    """Two other stations, on a path through a cloud: by default one 900 km from home, at 120°."""
    cloud, heading_deg = cloud or away(HOME, 120, 900), 37 * sender + 11 * receiver
    ends = away(cloud, heading_deg, hop_km / 2), away(cloud, heading_deg + 180, hop_km / 2)
    return Spot(time_s, call(sender), ends[0], call(5000 + receiver), ends[1], freq_mhz, "FT8")


def own_opening(start_s=NOON_S, minutes=4, **path):
    return [heard(start_s + 30 * turn, turn % 4, **path) for turn in range(2 * minutes)]


def others_opening(start_s=NOON_S, minutes=4, **path):
    return [across(start_s + 30 * turn, turn, turn, **path) for turn in range(2 * minutes)]


def _text(text):
    return struct.pack(">I", len(text.encode())) + text.encode()


def datagram(kind, fields=b"", program="WSJT-X"):
    return struct.pack(">III", 0xADBCCBDA, 2, kind) + _text(program) + fields


def status(dial_hz=50_313_000, mode="FT8", locator=HOME, **header):
    fields = struct.pack(">Q", dial_hz) + _text(mode) + _text("") + _text("-15") + _text(mode) + bytes(11)
    return datagram(1, fields + _text("Q9OWN") + _text(locator), **header)


def decode(time_s, text, *, new=True, low_confidence=False, off_air=False, symbol="~", **header):
    fields = struct.pack(">?IidI", new, int(time_s % 86_400 * 1000), -7, 0.1, 1500) + _text(symbol) + _text(text)
    return datagram(2, fields + struct.pack(">??", low_confidence, off_air), **header)


def decodes(spots):
    return [decode(spot.time_s, f"CQ {spot.sender} {spot.sender_locator[:4]}") for spot in spots]


def mqtt_message(spot, band="6m"):
    """Return the topic and the payload."""
    stations = {"sc": spot.sender, "sl": spot.sender_locator, "rc": spot.receiver, "rl": spot.receiver_locator}
    payload = {"f": round(spot.freq_mhz * 1e6), "md": "FT8", "rp": -7, "t": int(spot.time_s), "b": band, **stations}
    squares = f"{spot.sender_locator[:4]}/{spot.receiver_locator[:4]}"
    return f"pskr/filter/v2/{band}/FT8/{spot.sender}/{spot.receiver}/{squares}/1/2", json.dumps(payload)
