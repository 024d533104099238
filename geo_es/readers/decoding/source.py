"""Inputs as named streams of bytes: files, folders, uploads, and what gzip and zip hold."""

import io
import os
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import IO, Self, TypeAlias

from geo_es.errors import InputError, reason_for
from geo_es.readers.decoding.out_of_memory import raise_if_out_of_memory

MAX_UNPACKED_BYTES = 64 * 2**30
MAX_IN_MEMORY_BYTES = 500 * 2**20
MAX_ZIP_MEMBERS = 200_000
MAX_NESTING = 3
# Real logs shrink 5 to 30 times. Small files are let through whatever their ratio.
MAX_PACKING_RATIO = 500
ANY_RATIO_BYTES = 32 * 2**20

_CHUNK_BYTES = 2**19
_GZIP_MARK, _ZIP_MARKS = b"\x1f\x8b", (b"PK\x03\x04", b"PK\x05\x06")


@dataclass(frozen=True)
class Source:
    """A file that can be read more than once."""

    name: str
    read: Callable[[], Iterator[bytes]]
    size_bytes: int = 0
    path: Path | None = None
    is_workbook: bool = False
    max_unpacked_bytes: int = MAX_UNPACKED_BYTES
    was_named: bool = True  # by the user, and not merely found in a folder or a zip

    @classmethod
    def from_bytes(cls, name: str, content: bytes) -> Self:
        return cls(name, partial(_chunks_of, partial(io.BytesIO, content)), len(content))

    @classmethod
    def from_stream(cls, name: str, stream: IO[bytes] | IO[str]) -> Self:
        content = stream.read(MAX_IN_MEMORY_BYTES + 1)
        if len(content) > MAX_IN_MEMORY_BYTES:
            raise InputError(f"{name}: over the limit of {_size(MAX_IN_MEMORY_BYTES)} for piped input")
        return cls.from_bytes(name, content.encode() if isinstance(content, str) else content)

    def chunks(self) -> Iterator[bytes]:
        try:
            yield from self.read()
        except OSError as error:
            raise_if_out_of_memory(error)
            raise InputError(f"cannot be read: {reason_for(error)}") from None

    def open_seekable(self) -> IO[bytes]:
        if self.path:
            return self.path.open("rb")
        content = io.BytesIO()
        for chunk in self.chunks():
            if content.write(chunk) and content.tell() > MAX_IN_MEMORY_BYTES:
                raise InputError(f"a zip inside another archive may be at most {_size(MAX_IN_MEMORY_BYTES)}")
        return content


FileLike: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str] | Source
Files: TypeAlias = FileLike | Iterable[FileLike]


def as_sources(files: Files) -> list[Source]:
    """Return a source for each path or open file, and for each file below a folder."""
    if isinstance(files, Source):
        return [files]
    if isinstance(files, str | os.PathLike):
        return _sources_at(Path(files))
    if hasattr(files, "read"):
        return [Source.from_stream(str(getattr(files, "name", "text")), files)]  # type: ignore[arg-type]
    return [source for file in files for source in as_sources(file)]


def unpack(source: Source) -> Iterator[Source]:
    """Yield the plain files in a source. A fault is raised when the file that has it is read."""
    return _unpack(source, _Allowance(source), 0)


class _Allowance:
    """How much one input may unpack to, over all the archives nested in it."""

    def __init__(self, source: Source) -> None:
        self._limit_bytes, self._packed_bytes = source.max_unpacked_bytes, source.size_bytes
        self._spent_bytes = self._members = 0

    def spend(self, more_bytes: int, members: int = 0) -> None:
        self._spent_bytes += more_bytes
        self._members += members
        if self._members > MAX_ZIP_MEMBERS:
            raise InputError(f"holds more than the limit of {MAX_ZIP_MEMBERS:,} files")
        if self._spent_bytes > self._limit_bytes:
            raise InputError(f"unpacks to more than the limit of {_size(self._limit_bytes)}")
        _check_ratio(self._spent_bytes, self._packed_bytes)


def _check_ratio(unpacked_bytes: int, packed_bytes: int) -> None:
    if unpacked_bytes > max(ANY_RATIO_BYTES, MAX_PACKING_RATIO * packed_bytes):
        raise InputError(f"unpacks to more than the limit of {MAX_PACKING_RATIO} times its packed size")


def _unpack(source: Source, allowance: _Allowance, depth: int) -> Iterator[Source]:
    try:
        start = next(source.chunks(), b"")
        if not start.startswith((_GZIP_MARK, *_ZIP_MARKS)):
            yield source
        elif depth == MAX_NESTING:
            raise InputError(f"archives are nested deeper than the limit of {MAX_NESTING}")
        elif start.startswith(_GZIP_MARK):
            yield from _unpack(Source(source.name, _Gunzipped(source, allowance)), allowance, depth + 1)
        else:
            yield from _unzip(source, allowance, depth)
    except InputError as error:
        yield Source(source.name, partial(_fail, error))


def _fail(error: InputError) -> Iterator[bytes]:
    raise error


class _Gunzipped:
    def __init__(self, packed: Source, allowance: _Allowance) -> None:
        self._packed, self._allowance, self._charged_bytes = packed, allowance, 0

    def __call__(self) -> Iterator[bytes]:
        inflater = zlib.decompressobj(wbits=31)
        read_bytes = unpacked_bytes = 0
        for pending in self._packed.chunks():
            read_bytes += len(pending)
            while pending:
                if inflater.eof:
                    pending = pending.lstrip(b"\0")
                    if not pending:
                        break
                    inflater = zlib.decompressobj(wbits=31)
                try:
                    chunk = inflater.decompress(pending, 4 * _CHUNK_BYTES)
                except zlib.error as error:
                    raise_if_out_of_memory(error)
                    raise InputError("the gzip data are damaged") from None
                pending = inflater.unused_data if inflater.eof else inflater.unconsumed_tail
                unpacked_bytes += len(chunk)
                _check_ratio(unpacked_bytes, read_bytes - len(pending))
                # A second pass over the same bytes is not charged again.
                self._allowance.spend(max(0, unpacked_bytes - self._charged_bytes))
                self._charged_bytes = max(unpacked_bytes, self._charged_bytes)
                if chunk:
                    yield chunk
        if not inflater.eof:
            raise InputError("the gzip data end early: the file was cut short")


_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, OSError, ValueError)


def _unzip(source: Source, allowance: _Allowance, depth: int) -> Iterator[Source]:
    with source.open_seekable() as file:
        try:
            archive = zipfile.ZipFile(file)
        except _ZIP_FAULTS as error:
            raise_if_out_of_memory(error)
            raise InputError("the zip file is damaged") from None
        members = [m for m in archive.infolist() if m.filename and not m.is_dir() and not _is_hidden(m.filename)]
        allowance.spend(sum(member.file_size for member in members), len(members))
        # zipfile inflates other methods whole, with no bound on memory.
        if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
            raise InputError("the zip file uses a packing method other than deflate; unpack it first")
        if not members:
            raise InputError("the zip file is empty")
        if "xl/workbook.xml" in archive.namelist():
            yield replace(source, is_workbook=True)
            return
        for member in sorted(members, key=lambda member: member.filename):
            inner = Source(
                f"{source.name}/{member.filename}", partial(_member_chunks, archive, member), was_named=False
            )
            yield from _unpack(inner, allowance, depth + 1)


def _member_chunks(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    if member.flag_bits & 1:
        raise InputError("is protected by a password")
    try:
        yield from _chunks_of(partial(archive.open, member))
    except _ZIP_FAULTS as error:
        raise_if_out_of_memory(error)
        raise InputError("the zip data are damaged") from None


def _chunks_of(open_file: Callable[[], IO[bytes]]) -> Iterator[bytes]:
    with open_file() as file:
        yield from iter(partial(file.read, _CHUNK_BYTES), b"")


def _sources_at(path: Path) -> list[Source]:
    try:
        if path.is_dir():
            found = [p for p in path.rglob("*") if p.is_file() and not _is_hidden(p.relative_to(path).as_posix())]
            if not found:
                raise InputError(f"{path}: the folder holds no files")
            return [replace(source, was_named=False) for source in as_sources(sorted(found))]
        if path.is_file():
            return [Source(str(path), partial(_chunks_of, lambda: path.open("rb")), path.stat().st_size, path)]
        with path.open("rb") as pipe:
            return [Source.from_stream(str(path), pipe)]
    except OSError as error:
        raise InputError(f"{path}: {reason_for(error)}") from None


def _is_hidden(posix_path: str) -> bool:
    return any(part.startswith((".", "__MACOSX")) and part not in (".", "..") for part in posix_path.split("/"))


def _size(size_bytes: int) -> str:
    return f"{size_bytes / 2**30:g} GB" if size_bytes >= 2**30 else f"{size_bytes / 2**20:g} MB"
