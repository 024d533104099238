"""Ionosonde readings, recognised by their content."""

from collections.abc import Iterator

from geo_es.errors import InputError
from geo_es.readers.batch import Batch, batches_of
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import text_head
from geo_es.readers.ionograms.picture import looks_like_picture
from geo_es.readers.soundings.bom import looks_like_bom, read_bom
from geo_es.readers.soundings.giro_text import looks_like_giro, read_giro_text
from geo_es.readers.soundings.kc2g import read_kc2g
from geo_es.readers.soundings.nict import looks_like_nict, read_nict
from geo_es.readers.soundings.reading import ReadingBlock
from geo_es.readers.soundings.sao.explorer import looks_like_sao_explorer, read_sao_explorer
from geo_es.readers.soundings.sao.text import looks_like_sao, read_sao
from geo_es.readers.soundings.sao.xml import looks_like_sao_xml, read_sao_xml
from geo_es.readers.soundings.tables import read_sounding_tables
from geo_es.readers.tables.json_rows import looks_like_json
from geo_es.readers.tables.schema import TableOptions
from geo_es.readers.tables.web_page import without_markup

_FORMATS = (
    (looks_like_sao_xml, read_sao_xml),
    (looks_like_giro, read_giro_text),
    (looks_like_json, read_kc2g),
    (looks_like_nict, read_nict),
    (looks_like_bom, read_bom),
    (looks_like_sao_explorer, read_sao_explorer),
    (looks_like_sao, read_sao),
)


def read_readings(source: Source, options: TableOptions) -> Iterator[Batch[ReadingBlock]]:
    """Yield every sounding of an unpacked file, as usable or as skipped."""
    if looks_like_picture(next(source.chunks(), b"")):
        raise InputError(
            "this is a picture, not a file of readings. To read foEs from an ionogram, "
            "open the picture on the Path page, beside the verdict"
        )
    head = "" if source.is_workbook else text_head(source)
    read = next((read for looks_like, read in _FORMATS if looks_like(head)), None)
    if read:
        return batches_of(read(source), ReadingBlock.of)
    return read_sounding_tables(without_markup(source), options)
