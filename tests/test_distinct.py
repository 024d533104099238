"""The shortcuts over repeated values give what plain Python does, on seeded random columns."""

import itertools
import random

import numpy as np
import pytest

from geo_es.distinct import DictionaryColumn, distinct_rows, runs_of


def random_words(chance, count):
    """Some differ only past their sixteenth byte."""
    starts = ["", "", "Q7AAA/P/", "0123456789ABCDEF"]
    return [chance.choice(starts) + "".join(chance.choices("ABC", k=chance.randint(0, 4))) for _ in range(count)]


@pytest.mark.parametrize(("count", "kinds"), [(0, 1), (1, 1), (500, 1), (500, 7), (5000, 60), (5000, 2**62)])
def test_rows_are_of_one_kind_only_if_they_are_equal(count, kinds):
    columns = np.random.default_rng(count).integers(0, kinds, (2, count))
    rows = list(zip(*columns.tolist(), strict=True))
    example, which = distinct_rows(*columns)
    assert [rows[at] for at in example[which]] == rows
    assert len(example) == len(set(rows))


@pytest.mark.parametrize("count", [0, 40, 5000])
@pytest.mark.parametrize("dtype", ["S", object])
def test_a_dictionary_column_acts_as_a_list_does(dtype, count):
    chance = random.Random(count)
    words, others = random_words(chance, count), random_words(chance, count)
    column, other = (DictionaryColumn.of(np.array(each, dtype=dtype)) for each in (words, others))
    pairs = list(zip(words, others, strict=True))
    assert column.tolist() == words
    assert column[::3].mapped(str.lower).tolist() == [word.lower() for word in words[::3]]
    assert column.each(len, int).tolist() == list(map(len, words))
    assert column.equals(other).tolist() == [a == b for a, b in pairs]
    assert column.or_else(other).tolist() == [a or b for a, b in pairs]
    assert sorted(DictionaryColumn.concatenate([column, other]).unified().values) == sorted({*words, *others})


def test_runs():
    words = sorted(random_words(random.Random(2), 500))
    firsts, lengths = runs_of(np.array(words, dtype="S24"))
    runs = [(word, len(list(run))) for word, run in itertools.groupby(words)]
    assert [(words[first], length) for first, length in zip(firsts, lengths, strict=True)] == runs
