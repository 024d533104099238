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


def anchors_of(page):
    """Return the anchors that GitHub gives to a page's headings."""
    prose = re.sub(r"^```.*?^```", "", page.read_text(encoding="utf-8"), flags=re.M | re.S)
    return {re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in re.findall(r"^#+ (.*)", prose, re.M)}


def leads_somewhere(page, link):
    file, _, anchor = link.partition("#")
    target = page.parent / file if file else page
    return target.exists() and (not anchor or anchor in anchors_of(target))


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    links = re.findall(r"\]\((?!https?:)([^)]+)", TEXTS[name])
    assert [link for link in links if not leads_somewhere(PAGES[name], link)] == []


def test_the_readme_lists_every_doc():
    listed = re.findall(r"\(docs/([\w-]+\.md)\)", TEXTS["README.md"].partition("## Docs")[2])
    assert {"README.md", *listed} == set(PAGES)


def test_every_public_name_is_described():
    keys = {key for places in JSON_KEYS.values() for names in places.values() for key in names.split()}
    flags = {f"--{flag}" for names in FLAGS.values() for flag in names.split()}
    assert (keys | flags) - set(re.findall(r"[\w-]+", TEXTS["commands.md"] + TEXTS["live.md"])) == set()
    assert {*SIGNATURES, *CLASSES} - set(re.findall(r"\w+", TEXTS["api.md"])) == set()
