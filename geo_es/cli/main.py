"""Runs a command, and turns every expected failure into one line and an exit status."""

import io
import os
import re
import signal
import sys
from importlib import import_module

from geo_es.errors import InputError, may_be_closed_pipe, reason_for

BAD_INPUT, INTERRUPTED = 2, 130
# A notify URL is a secret, and a mistyped flag would have it quoted back.
_URL_AFTER_SCHEME = re.compile(r"(?<=://)\S+")


def main(arguments: list[str] | None = None) -> int:
    _choose_encodings()
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        from geo_es.cli.arguments import parse_arguments

        options = parse_arguments(arguments)
        # Ending like Ctrl-C lets a half-written export be cleared away.
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        module = "live.command" if options.command == "live" else options.command
        import_module(f"geo_es.cli.{module}").run(options)
        sys.stdout.flush()
    except InputError as fault:
        has_url = any("://" in word for word in arguments)
        return _refuse(_URL_AFTER_SCHEME.sub("...", str(fault)) if has_url else str(fault))
    except KeyboardInterrupt:
        return INTERRUPTED
    except MemoryError:
        return _refuse("out of memory; `geo-es check --csv` reads a log of any size")
    except OSError as fault:
        return _end_after(fault)
    return 0


def _choose_encodings() -> None:
    """Files and pipes get UTF-8, where Windows would use a code page that lacks most of the world's letters."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=stream.encoding if is_chosen else "utf-8", errors="replace")


def _end_after(fault: OSError) -> int:
    """A reader that has seen enough, such as `head`, is no failure. Every other fault is one."""
    if fault.filename:
        return _refuse(f"{fault.filename}: {reason_for(fault)}")
    try:
        # The fault does not say whose it is, so try the output again. Only a write shows that a pipe has closed.
        print(end="\n" if may_be_closed_pipe(fault) else "", flush=True)
    except OSError as output_fault:
        # Python flushes again on the way out, and that must not fail a second time.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if may_be_closed_pipe(fault) and may_be_closed_pipe(output_fault):
            return 0
        return _refuse(f"output: {reason_for(output_fault)}")
    return _refuse(reason_for(fault))


def _refuse(message: str) -> int:
    from geo_es.cli.output import warn

    warn(f"geo-es: {message}")
    return BAD_INPUT
