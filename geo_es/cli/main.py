"""Runs a command, and turns every expected failure into one line and an exit status."""

import errno
import io
import os
import re
import signal
import sys
from importlib import import_module

from geo_es.errors import InputError

BAD_INPUT, INTERRUPTED = 2, 130
# A notify URL is a secret, and a mistyped flag would have it quoted back.
_URL_AFTER_SCHEME = re.compile(r"(?<=://)\S+")


def main(arguments: list[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console's code page may lack a character
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        from geo_es.cli.arguments import parse_arguments

        options = parse_arguments(arguments)
        # Ending like Ctrl-C lets a half-written export be cleared away.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        import_module(f"geo_es.cli.{options.command}").run(options)
        sys.stdout.flush()
    except InputError as fault:
        return _refuse(_without_secrets(str(fault), arguments))
    except KeyboardInterrupt:
        return INTERRUPTED
    except MemoryError:
        return _refuse("out of memory; `geo-es check --csv` reads a log of any size")
    except OSError as fault:
        # Python flushes again on the way out, and that must not fail a second time.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(fault, BrokenPipeError) or (os.name == "nt" and fault.errno == errno.EINVAL):
            return 0
        return _refuse(f"{fault.filename or 'output'}: {fault.strerror}")
    return 0


def _without_secrets(message: str, arguments: list[str]) -> str:
    if not any("://" in word for word in arguments):
        return message
    return _URL_AFTER_SCHEME.sub("...", message)


def _refuse(message: str) -> int:
    from geo_es.cli.output import warn

    warn(f"geo-es: {message}")
    return BAD_INPUT
