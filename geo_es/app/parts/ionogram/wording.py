"""What the viewer says of a reading."""

from geo_es.errors import InputError
from geo_es.model.ionogram import TraceReading

ASK_FOR_END = "Click the right-hand end of the Es trace, at its lower edge."
CHECK_AXES = "If the blue numbers do not match this picture's, mark the axes again."


def reading_words(reading: TraceReading) -> str:
    bound = "at least " if reading.is_lower_bound else ""
    named = (("ftEs", reading.ftes_mhz), ("foEs", reading.foes_mhz))
    figures = ", so ".join(f"{name} {bound}{mhz:.1f} MHz" for name, mhz in named if mhz is not None)
    sentences = [f"{figures}; h'Es {reading.height_km:.0f} km."]
    if reading.is_lower_bound:
        sentences.append("The trace reaches the edge.")
    if (echo := reading.echo) and echo.multiple:
        sentences.append(
            f"The echo at {echo.range_km:.0f} km is {echo.multiple} times as high: probably a multiple, "
            f"or else {echo.angle_deg:.0f}° from overhead."
        )
    elif echo:
        sentences.append(f"The echo at {echo.range_km:.0f} km is {echo.angle_deg:.0f}° from overhead, if it is Es.")
    return " ".join(sentences)


def fault_words(fault: InputError) -> str:
    text = str(fault)
    return f"{text[:1].upper()}{text[1:]}."
