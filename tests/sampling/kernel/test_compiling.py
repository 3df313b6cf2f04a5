import os
import subprocess
import sys

import cutsetviz

WITHOUT_THE_OPTION = """
from cutsetviz.inference import compiling
assert compiling._knows_option("nogil") and not compiling._knows_option("_withdrawn")
compiling._WITHOUT_COUNTING.clear()
import cutsetviz
print(cutsetviz.infer(cutsetviz.load("car"), method="loop-cutset").marginals)
"""


def test_the_kernels_give_the_same_numbers_without_numbas_private_option(tmp_path):
    printed = subprocess.check_output(
        [sys.executable, "-c", WITHOUT_THE_OPTION],
        env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)},
        text=True,
    )
    usual = cutsetviz.infer(cutsetviz.load("car"), method="loop-cutset").marginals
    assert printed.strip() == str(usual)
