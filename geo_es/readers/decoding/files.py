"""Runs a reader over many files, so that one bad file costs only itself."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from geo_es.errors import InputError
from geo_es.readers.batch import NeedsAnswer, Unusable
from geo_es.readers.decoding.source import Source, unpack

Record = TypeVar("Record")
WHOLE_FILE = 0


def read_files(
    sources: Iterable[Source],
    read: Callable[[Source], Iterator[Record | Unusable]],
) -> Iterator[tuple[str, Iterator[Record | Unusable]]]:
    """Yield each plain file's name and records; use them up before taking the next file.

    A fault in a file becomes its record WHOLE_FILE. If no file yields any record, the first fault is raised.
    """
    faults: list[str] = []
    read_any = False

    def guarded(file: Source) -> Iterator[Record | Unusable]:
        nonlocal read_any
        started = False
        try:
            records = read(file)
            if (first := next(records, None)) is None:
                raise InputError("the file holds no records")
            read_any = started = True
            yield first
            yield from records
        except NeedsAnswer:
            raise
        except InputError as fault:
            faults.append(f"{file.name}: {fault}")
            yield Unusable(WHOLE_FILE, f"the rest of the file was not read: {fault}" if started else str(fault))

    for source in sources:
        for file in unpack(source):
            yield file.name, guarded(file)
    if not read_any:
        raise InputError(faults[0] if faults else "no file was given")
