"""What the command line sets for the whole process."""

import gc
import subprocess
import sys
from pathlib import Path

import pytest

from gamspy_lite.cli import main

PROGRAM = """
import sys
from gamspy_lite.cli.process import defer_unused_parts_of_numpy
defer_unused_parts_of_numpy()
import numpy, scipy.sparse.linalg
print("numpy.f2py.crackfortran" in sys.modules, numpy.ma.masked_less([1, 2, 3], 2).sum())
"""


def test_scipy_loads_without_unused_parts_of_numpy_and_they_still_work():
    assert subprocess.check_output([sys.executable, "-c", PROGRAM], text=True).split() == ["False", "5"]


@pytest.mark.parametrize(("text", "status"), [("scalar s; s = 1;", 0), ("s = 1;", 2)])
def test_garbage_is_collected_again_after_compiling(text, status):
    Path("model.gms").write_text(text)
    assert main(["model.gms"]) == status
    assert gc.isenabled()
