"""The shortcuts over repeated values give what plain Python does, on seeded random columns."""

import itertools
import random

import numpy as np
import pytest

from geo_es import distinct
from geo_es.distinct import ColumnMemo, Memo, distinct_rows, runs_of
from geo_es.readers.decoding.cutting import Block, Lines, Words


def random_words(chance, count):
    """Some are longer than a ColumnMemo's keys, and differ only past them."""
    starts = ["", "", "Q7AAA/P/", "0123456789ABCDEF"]
    return [chance.choice(starts) + "".join(chance.choices("ABC", k=chance.randint(0, 4))) for _ in range(count)]


@pytest.mark.parametrize(("count", "kinds"), [(0, 1), (1, 1), (500, 1), (500, 7), (5000, 60), (5000, 2**62)])
def test_rows_are_of_one_kind_only_if_they_are_equal(count, kinds):
    columns = np.random.default_rng(count).integers(0, kinds, (2, count))
    rows = list(zip(*columns.tolist(), strict=True))
    example, which = distinct_rows(*columns)
    assert [rows[at] for at in example[which]] == rows
    assert len(example) == len(set(rows))


@pytest.mark.parametrize("dtype", ["S", object])
def test_a_column_memo_is_right_when_values_fight_for_slots(dtype, monkeypatch):
    monkeypatch.setattr(distinct, "_SLOT_BITS", 4)
    chance, memo = random.Random(1), ColumnMemo(Memo(str.lower))
    for _ in range(50):  # each round frees its texts, so that the next may be given their addresses
        words = random_words(chance, 40)
        assert memo.answers(np.array(words, dtype=dtype)).tolist() == [word.lower() for word in words]


def test_runs():
    words = sorted(random_words(random.Random(2), 500))
    firsts, lengths = runs_of(np.array(words, dtype="S24"))
    runs = [(word, len(list(run))) for word, run in itertools.groupby(words)]
    assert [(words[first], length) for first, length in zip(firsts, lengths, strict=True)] == runs


@pytest.mark.parametrize("share_kept", [0, 0.5, 1])
def test_kept_lines_keep_their_numbers_and_words(share_kept):
    chance = random.Random(3)
    texts = [" ".join(random_words(chance, chance.randint(0, 4))) for _ in range(200)]
    is_kept = np.array([chance.random() < share_kept for _ in texts])
    lines = Lines(Block("".join(f"{text}\n" for text in texts).encode()), 11).only(is_kept)
    kept = list(itertools.compress(enumerate(texts, 11), is_kept))
    assert [lines.numbered(row) for row in range(len(lines.starts))] == kept
    words = Words(lines)
    cut = [
        words.cut(np.arange(first, first + count)).tolist()
        for first, count in zip(words.first, words.count, strict=True)
    ]
    assert cut == [text.encode().split() for _, text in kept]
