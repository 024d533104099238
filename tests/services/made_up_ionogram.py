"""A made-up ionogram, with linear axes and an Es trace that has the stand-ins' foEs and h'Es."""

import io

from PIL import Image, ImageDraw

SIZE = 700, 600
FOES_MHZ, HEIGHT_KM = 9.4, 92


def pixel_of(freq_mhz, height_km):
    return 60 + 40 * (freq_mhz - 1), 540 - (height_km - 50)


def ionogram_png(title, *, has_es=True):
    picture = Image.new("RGB", SIZE, "white")
    draw = ImageDraw.Draw(picture)
    draw.text((60, 12), f"{title} (made up)", "black", font_size=16)
    draw.rectangle([pixel_of(1, 550), pixel_of(16, 50)], outline="black")
    for freq_mhz in range(2, 17, 2):
        x, y = pixel_of(freq_mhz, 50)
        draw.line([x, y, x, y + 6], "black")
        draw.text((x, y + 9), str(freq_mhz), "black", anchor="ma", font_size=14)
    for height_km in range(100, 501, 100):
        x, y = pixel_of(1, height_km)
        draw.line([x - 6, y, x, y], "black")
        draw.text((x - 9, y), str(height_km), "black", anchor="rm", font_size=14)
    draw.text((360, 575), "Frequency, MHz", "black", anchor="ma", font_size=14)
    draw.text((20, 32), "km", "black", font_size=14)
    draw.line([pixel_of(3 + step / 10, 220 + 100 / (32 - step) * 2) for step in range(32)], "red", 2)
    if has_es:
        draw.line([pixel_of(1.5, HEIGHT_KM), pixel_of(FOES_MHZ, HEIGHT_KM)], "red", 3)
    picture.save(file := io.BytesIO(), "PNG")
    return file.getvalue()
