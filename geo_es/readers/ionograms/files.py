"""An ionogram of either kind, recognised by its content."""

from geo_es.errors import InputError
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import text_head
from geo_es.readers.ionograms.picture import (
    MAX_IONOGRAM_BYTES,
    TOO_MANY_BYTES,
    Picture,
    looks_like_picture,
    read_picture,
)
from geo_es.readers.ionograms.sao import SaoFile, read_sao_traces
from geo_es.readers.soundings.sao.text import looks_like_sao


def read_ionogram_file(content: bytes) -> Picture | SaoFile:
    if len(content) > MAX_IONOGRAM_BYTES:
        raise InputError(TOO_MANY_BYTES)
    if looks_like_picture(content):
        return read_picture(content)
    source = Source.from_bytes("ionogram", content)
    try:
        is_sao = bool(looks_like_sao(text_head(source)))
    except InputError:
        is_sao = False
    if not is_sao:
        raise InputError("this is not a picture (PNG, JPEG or GIF), nor an SAO-4 text file")
    return read_sao_traces(source)
