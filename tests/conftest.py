import json
import os
import socket
from pathlib import Path

import pytest

from geo_es.cli.main import main
from tests.app.serving import closed_services

SAMPLES = Path(__file__).parents[2] / "shared" / "data"


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """Many tests wait for a server or a clock, so one worker more than there are cores keeps them busy."""
    return min(8, (os.cpu_count() or 1) + 1)


@pytest.fixture(autouse=True, scope="session")
def pages_journal(tmp_path_factory):
    """Keep the pages that a whole session shares from showing the user's own listener."""
    path = tmp_path_factory.mktemp("data") / "journal.sqlite"
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GEO_ES_JOURNAL", str(path))
        yield path


@pytest.fixture(autouse=True, scope="session")
def strict_children():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYTHONPATH", str(Path(__file__).parent / "strict"), prepend=os.pathsep)
        yield


@pytest.fixture(autouse=True)
def loopback_only(monkeypatch, tmp_path):
    """Keep every test away from the network and from the user's own cache, journal and secrets."""
    resolve = socket.getaddrinfo

    def guarded(host, *arguments, **options):
        assert host in ("localhost", "127.0.0.1", "127.0.0.2"), f"a test tried to reach {host}"
        return resolve(host, *arguments, **options)

    monkeypatch.setattr(socket, "getaddrinfo", guarded)
    monkeypatch.setenv("NO_PROXY", "localhost,127.0.0.1")
    for name, url in closed_services().items():
        monkeypatch.setenv(name, url)
    monkeypatch.setenv("GEO_ES_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("GEO_ES_JOURNAL", str(tmp_path / "data" / "journal.sqlite"))
    monkeypatch.setenv("GEO_ES_RADIO_FOLDERS", str(tmp_path / "programs"))  # for WSJT-X's settings and logs
    monkeypatch.setenv("COLUMNS", "2000")  # so that no sentence is broken, whatever terminal runs the tests
    monkeypatch.setenv("GEO_ES_BEACONS", str(tmp_path / "data" / "beacons.json"))
    monkeypatch.delenv("GEO_ES_NOTIFY", raising=False)
    monkeypatch.delenv("GEO_ES_CLUSTER_PASSWORD", raising=False)


@pytest.fixture
def samples():
    if not SAMPLES.is_dir():
        pytest.skip("the real sample files are not beside this checkout")
    return SAMPLES


class Command:
    def __init__(self, capsys):
        self._capsys = capsys

    def __call__(self, *words):
        status = main([str(word) for word in words])
        self.out, self.err = self._capsys.readouterr()
        return status

    def json(self, *words):
        assert self(*words, "--json") == 0, self.err
        return json.loads(self.out)

    def refusal(self, *words):
        assert self(*words) == 2
        assert self.out == ""
        assert self.err.count("\n") == 1
        return self.err


@pytest.fixture
def command(capsys):
    return Command(capsys)
