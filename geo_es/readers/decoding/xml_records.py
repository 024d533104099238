"""XML one record at a time, so that a fault costs one record and memory stays flat."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from geo_es.errors import InputError
from geo_es.readers.batch import BadRecord
from geo_es.readers.decoding.out_of_memory import raise_if_out_of_memory
from geo_es.readers.decoding.source import Source
from geo_es.readers.decoding.text import MAX_RECORD_CHARS, record_too_long, text_chunks

_LONGEST_MARK = 32
_CLOSERS = {"<!--": "-->", "<![CDATA[": "]]>"}


def xml_fragments(source: Source, tag: str) -> Iterator[tuple[int, str]]:
    """Yield the text from each opening `tag` up to the next, numbered from 1."""
    mark = re.compile(rf"<{tag}(?=[\s/>])|<!--|<!\[CDATA\[|<!ENTITY", re.IGNORECASE)
    text, number, start, at = "", 0, None, 0
    for chunk in text_chunks(source):
        text += chunk
        while found := mark.search(text, at):
            opener = found[0].upper()
            if opener == "<!ENTITY":
                raise InputError("the XML declares entities, which are refused")
            if opener in _CLOSERS:
                end = text.find(_CLOSERS[opener], found.end())
                at = found.start() if end < 0 else end
                if end < 0:
                    break
                continue
            if start is not None:
                yield number, text[start : found.start()]
            number, start, at = number + 1, found.start(), found.end()
        else:
            at = max(at, len(text) - _LONGEST_MARK)
        used = at if start is None else start
        text, at, start = text[used:], at - used, None if start is None else 0
        if len(text) > MAX_RECORD_CHARS:
            raise record_too_long()
    if start is not None:
        yield number, text
    if mark.match(text, at):
        raise InputError("an XML comment or CDATA section never closes")


def parse_fragment(fragment: str, tag: str) -> Element:
    """Parse the element that a fragment starts with, and drop whatever follows it."""
    closings = [found.end() for found in re.finditer(rf"</{tag}\s*>", fragment, re.IGNORECASE)]
    try:
        return fromstring(fragment[: closings[-1] if closings else fragment.find("/>") + 2], forbid_dtd=True)
    except (ParseError, DefusedXmlException) as error:
        raise_if_out_of_memory(error)
        raise BadRecord(f"the XML is damaged: {str(error).partition(':')[0]}") from None
