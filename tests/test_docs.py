"""The docs' examples run, and print what the docs show."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

from tests.services.giro_server import giro_server
from tests.test_contract import CLASSES, FLAGS, JSON_KEYS, SIGNATURES

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]}
TEXTS = {name: path.read_text(encoding="utf-8") for name, path in PAGES.items()}
COMMANDS = [found for text in TEXTS.values() for found in re.findall(r"^\$ geo-es (.*)\n((?:[^$`].*\n)*)", text, re.M)]


@pytest.fixture(autouse=True)
def workplace(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "geo_es/examples", tmp_path / "geo_es/examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("geo_es.services.giro.pace.WAIT_S", 0)
    with giro_server() as server:
        monkeypatch.setenv("GEO_ES_GIRO_URL", server.url)
        yield


@pytest.mark.parametrize(("words", "shown"), COMMANDS, ids=[words for words, _ in COMMANDS])
def test_commands(command, words, shown):
    assert command(*shlex.split(words)) == 0
    assert " ".join(command.out.split()).startswith(" ".join(shown.replace("...", "").split()))


def test_python():
    result = doctest.testfile(str(PAGES["api.md"]), module_relative=False, encoding="utf-8")
    assert (result.failed, result.attempted > 10) == (0, True)


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", TEXTS[name])
    assert [target for target in targets if not (PAGES[name].parent / target).exists()] == []


def test_every_public_name_is_described():
    keys = {key for places in JSON_KEYS.values() for names in places.values() for key in names.split()}
    flags = {f"--{flag}" for names in FLAGS.values() for flag in names.split()}
    assert (keys | flags) - set(re.findall(r"[\w-]+", TEXTS["commands.md"] + TEXTS["live.md"])) == set()
    assert {*SIGNATURES, *CLASSES} - set(re.findall(r"\w+", TEXTS["api.md"])) == set()
