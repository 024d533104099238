"""Runs a reader over many files, so that one bad file costs only itself."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from geo_es.errors import InputError
from geo_es.messages import Code, as_note, join_notes
from geo_es.readers.batch import Batch, NeedsAnswer, Records, Skips
from geo_es.readers.decoding.source import Source, unpack

WHOLE_FILE = 0


def read_files(
    sources: Iterable[Source],
    read: Callable[[Source], Iterator[Batch[Records]]],
) -> Iterator[tuple[str, Iterator[Batch[Records]]]]:
    """Yield each plain file's name and batches; use them up before taking the next file.

    A fault in a file, or a question about it, becomes its record WHOLE_FILE. If no other file yields any record, the
    first question is raised, or else the first fault.
    """
    faults: list[str] = []
    questions: list[NeedsAnswer] = []
    files_read = 0

    def guarded(file: Source) -> Iterator[Batch[Records]]:
        nonlocal files_read
        started = False
        try:
            batches = read(file)
            if (first := next(batches, None)) is None:
                raise InputError("the file holds no records")
            started = True
            files_read += 1
            yield first
            yield from batches
        except NeedsAnswer as question:
            questions.append(question)
            files_read -= started
            reason = join_notes(as_note(question))
            reason.code = Code.UNANSWERED
            # A note too, since only the commonest reasons for skipping are printed.
            yield Batch(skips=[Skips(np.array([WHOLE_FILE]), reason)], notes=[reason])
        except InputError as fault:
            faults.append(join_notes(f"{file.name}:", as_note(fault)))
            reason = join_notes("the rest of the file was not read:" if started else "", as_note(fault))
            yield Batch(skips=[Skips(np.array([WHOLE_FILE]), reason)])

    for source in sources:
        for file in unpack(source):
            yield file.name, guarded(file)
    if not files_read:
        raise questions[0] if questions else InputError(faults[0] if faults else "no file was given")
