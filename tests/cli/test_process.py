"""What the command line sets for the whole process."""

import subprocess
import sys

PROGRAM = """
import sys
from gamspy_lite.cli.process import defer_unused_parts_of_numpy
defer_unused_parts_of_numpy()
import numpy, scipy.sparse.linalg
print("numpy.f2py.crackfortran" in sys.modules, numpy.ma.masked_less([1, 2, 3], 2).sum())
"""


def test_scipy_loads_without_unused_parts_of_numpy_and_they_still_work():
    assert subprocess.check_output([sys.executable, "-c", PROGRAM], text=True).split() == ["False", "5"]
