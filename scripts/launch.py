"""Starts geo-es from a download, after installing its libraries there if need be. geo-es.cmd runs this.

The code runs from the download itself, so the folder can be moved, or overwritten with a later release.
"""

import json
import os
import signal
import sqlite3
import subprocess
import sys
import sysconfig
import tomllib
from contextlib import closing
from pathlib import Path

DOWNLOAD = Path(__file__).absolute().parents[1]
INSTALLED = DOWNLOAD / "installed"
ENVIRONMENT = INSTALLED / "py"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
RECEIPT = INSTALLED / "receipt.json"
RECEIPT_VERSION = 1
FAILED, INTERRUPTED = 1, 130

_CANNOT_INSTALL = """
geo-es could not be installed. The lines above say why. The usual causes:
  - No internet. It is needed for this step only.
  - The disk is full, or the folder's path is too long. Move the folder to C:\\geo-es.
  - This Python is too new for a library. Install the version before it too.
Then start geo-es again."""
_CANNOT_WRITE = "geo-es cannot write in {folder} ({fault}).\nMove that folder into one of your own, and start again."
_IN_USE = "Another geo-es window is using this folder. If it is installing, let it finish. If not, close it first."


def main(arguments: list[str]) -> int:
    if arguments == ["--is-suitable"]:
        return 0 if is_suitable(sys.version_info[:2], sysconfig.get_platform()) else FAILED
    try:
        INSTALLED.mkdir(exist_ok=True)
        # An empty database is a portable lock that ends with its process: many windows may run, or one may install.
        with closing(sqlite3.connect(INSTALLED / "lock", timeout=1, isolation_level=None)) as lock:
            if not is_installed():
                lock.execute("BEGIN EXCLUSIVE")
                install()
                lock.execute("ROLLBACK")
            lock.execute("BEGIN")
            lock.execute("SELECT * FROM sqlite_master")
            return run(arguments)
    except subprocess.CalledProcessError:
        say(_CANNOT_INSTALL)
    except (OSError, sqlite3.Error) as fault:
        is_locked = getattr(fault, "sqlite_errorcode", None) == sqlite3.SQLITE_BUSY
        say(_IN_USE if is_locked else _CANNOT_WRITE.format(folder=DOWNLOAD, fault=fault))
    except KeyboardInterrupt:
        return INTERRUPTED
    return FAILED


def is_suitable(version: tuple[int, int], platform: str) -> bool:
    """pyarrow is not built for a 32-bit or an ARM Python on Windows."""
    return version >= (3, 11) and platform == "win-amd64"


def requirements() -> list[str]:
    """Notifications are included, since whoever starts by double click cannot be asked to add them."""
    project = tomllib.loads((DOWNLOAD / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    lines = (DOWNLOAD / "requirements.txt").read_text(encoding="utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("#")] + project["optional-dependencies"]["notify"]


def installed_files() -> set[str]:
    return {
        os.path.join(folder, name).removeprefix(str(ENVIRONMENT))
        for folder, _, names in os.walk(ENVIRONMENT)
        if not folder.endswith("__pycache__")
        for name in names
    }


def is_installed() -> bool:
    """Whether an install of today's requirements was finished, has lost no file since, and still has its Python."""
    try:
        receipt = json.loads(RECEIPT.read_bytes())
        return (
            (receipt["version"], receipt["requirements"]) == (RECEIPT_VERSION, requirements())
            and installed_files().issuperset(receipt["files"])
            and subprocess.run([PYTHON, "-c", ""], stdin=subprocess.DEVNULL, capture_output=True).returncode == 0
        )
    except (OSError, ValueError, KeyError):
        return False


def install() -> None:
    say(f"Installing geo-es in {INSTALLED}\nThis needs the internet, and takes a few minutes. Later starts do not.")
    RECEIPT.unlink(missing_ok=True)
    say("\nStep 1 of 2: preparing Python...")
    _run_step(sys.executable, "-m", "venv", "--clear", ENVIRONMENT)
    say("\nStep 2 of 2: downloading and unpacking the libraries...")
    wanted = requirements()
    flags = ["--only-binary=:all:", "--no-compile", "--no-warn-script-location", "--disable-pip-version-check"]
    _run_step(PYTHON, "-m", "pip", "install", *flags, *wanted)
    # Python reads this file in the local code page, which may lack the folder's letters. A relative path has none.
    libraries = Path(sysconfig.get_path("purelib", "venv", {"base": str(ENVIRONMENT)}))
    (libraries / "geo-es.pth").write_text(os.path.relpath(DOWNLOAD, libraries), encoding="ascii")
    receipt = {"version": RECEIPT_VERSION, "requirements": wanted, "files": sorted(installed_files())}
    RECEIPT.write_text(json.dumps(receipt), encoding="ascii")
    say("\ngeo-es is installed.")


def _run_step(*command: str | Path) -> None:
    subprocess.run(command, stdin=subprocess.DEVNULL, stdout=sys.stderr, check=True)


def run(arguments: list[str]) -> int:
    if arguments in ([], ["live"]):
        say("Starting geo-es. Once it is ready, your browser opens.\nKeep this window open. To stop geo-es, close it.")
    # Ctrl-C reaches geo-es too, which must be left to end in its own time.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.run([PYTHON, "-m", "geo_es", *arguments]).returncode


def say(text: str) -> None:
    """Standard output is left to the command, whose JSON or CSV may be going to a file."""
    print(text, file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
