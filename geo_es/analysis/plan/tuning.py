"""A beacon's bearing and frequency, as they are set on the rotator and the dial."""


def beam_deg(bearing_deg: float) -> int:
    return round(bearing_deg) % 360


def dial_mhz(freq_mhz: float) -> str:
    """Return a frequency as it is tuned: 50.050, or 144.4492."""
    return f"{freq_mhz:.4f}".removesuffix("0")
