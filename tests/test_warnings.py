"""A deprecated call fails the tests if it is ours, and not if a library makes it."""

import subprocess
import sys

import pytest

WARN = "import warnings; warnings.warn_explicit('it will go', {}, 'made_up.py', 1, module={!r})"


@pytest.mark.parametrize("category", ["DeprecationWarning", "PendingDeprecationWarning", "FutureWarning"])
def test_our_own_deprecations_are_errors_here_and_in_child_processes(category):
    ours, theirs = (WARN.format(category, module) for module in ("geo_es.services.journal.writer", "pandas.core"))
    with pytest.raises(Warning, match="it will go"):
        exec(ours)
    runs = [subprocess.run([sys.executable, "-c", code], capture_output=True) for code in (ours, theirs)]
    assert [run.returncode for run in runs] == [1, 0]
