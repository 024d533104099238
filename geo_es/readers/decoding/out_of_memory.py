"""Libraries report a lack of memory in their own ways, which must not be taken for a damaged file."""

import errno
import zlib
from xml.etree.ElementTree import ParseError

_EXPAT_NO_MEMORY = 1
_ZLIB_NO_MEMORY = "Error -4 "


def raise_if_out_of_memory(error: BaseException) -> None:
    if (
        isinstance(error, MemoryError)
        or (isinstance(error, OSError) and error.errno == errno.ENOMEM)
        or (isinstance(error, ParseError) and getattr(error, "code", None) == _EXPAT_NO_MEMORY)
        or (isinstance(error, zlib.error) and str(error).startswith(_ZLIB_NO_MEMORY))
    ):
        raise MemoryError from error
