"""Made-up ionograms, and the way to the real ones."""

import csv
import io

from PIL import Image, ImageDraw


def picture(kind="PNG", size=(600, 400), **options):
    """2 MHz is at x = 100 and 12 MHz at 500; 100 km is at y = 340 and 400 km at 40. Es ends at 9 MHz and 110 km."""
    image, content = Image.new("RGB", size, "white"), io.BytesIO()
    ImageDraw.Draw(image).rectangle((60, 20, 560, 370), outline="black")
    ImageDraw.Draw(image).line((100, 330, 380, 330), fill="red", width=3)
    image.save(content, kind, **options)
    return content.getvalue()


def sao_record(clock="230300", es=((3.0, 105), (4.0, 0), (5.5, 104)), foes=5.5, letter="/"):
    """The F2 trace has amplitudes and Doppler numbers, so the Es trace is found only by counting their lines."""
    values = [9999.0] * 49
    values[0], values[5], values[13], values[47] = 6.1, foes, 104, 3.2
    counts = dict.fromkeys(range(1, 81), 0) | {1: 4, 2: 1, 3: 19, 4: 49, 43: len(es), 46: len(es), 54: 49, 80: 4}
    index = "".join(f"{count:3}" for count in (counts | dict.fromkeys((7, 9, 10, 11), 41)).values())

    def fields(numbers, form="8.3f"):
        text = "".join(format(number, form) for number in numbers)
        return [text[at : at + 120] for at in range(0, len(text), 120)]

    lines = [index[:120], index[120:], "  1.400-60.000-34.050150.670", "DPS-4D 000/XX000, NAME <b>Made-up"]
    lines += [f"AA20090020102{clock}", *fields(values)]
    lines += [*fields(range(220, 261)), *fields([50] * 41, "3"), "3" * 41, *fields(4 + n / 20 for n in range(41))]
    lines += [*fields(km for _, km in es), *fields(mhz for mhz, _ in es), "/////" + letter + "/" * 43]
    return "\n".join([*lines, ""]).encode()


def manifest(folder):
    with (folder / "manifest.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))
