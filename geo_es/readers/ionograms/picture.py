"""An ionogram as a picture. Its size is checked before it is decoded."""

import io
import re
import struct
from collections.abc import Callable
from dataclasses import dataclass

from geo_es.errors import InputError

MAX_IONOGRAM_BYTES = 5 * 2**20
MAX_PIXELS = 16_000_000
TOO_MANY_BYTES = f"the file is over the limit of {MAX_IONOGRAM_BYTES // 2**20} MB for an ionogram"

_SIGNATURES = {
    "PNG": rb"\x89PNG\r\n\x1a\n",
    "JPEG": rb"\xff\xd8\xff",
    "GIF": rb"GIF8[79]a",
    "WebP": rb"RIFF....WEBP",
    "BMP": rb"BM....\0\0\0\0",
    "TIFF": rb"II\*\0|MM\0\*",
    "HEIC or AVIF": rb"\0\0\0.ftyp(?:hei|mif|avi)",
}


@dataclass(frozen=True)
class Picture:
    """The size is as a browser shows it, after any turn that a camera asked for."""

    content: bytes
    mime: str
    width_px: int
    height_px: int


def looks_like_picture(start: bytes) -> bool:
    return bool(_format_of(start))


def read_picture(content: bytes) -> Picture:
    """Raise InputError unless this is a whole PNG, JPEG or GIF within the limits."""
    # Reading a log should not wait for Pillow.
    from PIL import GifImagePlugin, Image, ImageOps, JpegImagePlugin, PngImagePlugin

    openers: dict[str, Callable[[io.BytesIO], Image.Image]] = {
        "PNG": PngImagePlugin.PngImageFile,
        "JPEG": JpegImagePlugin.JpegImageFile,
        "GIF": GifImagePlugin.GifImageFile,
    }
    if len(content) > MAX_IONOGRAM_BYTES:
        raise InputError(TOO_MANY_BYTES)
    if (kind := _format_of(content)) not in openers:
        what = f"this picture is a {kind} file" if kind else "this is not a picture" if content else "the file is empty"
        raise InputError(f"{what}. Give a PNG, JPEG or GIF")
    too_large = f"the picture is over the limit of {MAX_PIXELS // 10**6} million pixels"
    try:
        with openers[kind](io.BytesIO(content)) as image:
            size = ImageOps.exif_transpose(image).size if image.width * image.height <= MAX_PIXELS else None
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        size = None
    except (OSError, SyntaxError, ValueError, EOFError, IndexError, TypeError, struct.error):
        raise InputError("the picture is damaged, or was cut short") from None
    if size is None:
        raise InputError(too_large)
    return Picture(content, f"image/{kind.lower()}", *size)


def _format_of(start: bytes) -> str:
    return next((kind for kind, signature in _SIGNATURES.items() if re.match(signature, start, re.DOTALL)), "")
