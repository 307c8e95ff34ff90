import subprocess
import sys

WORKERS_COME_AND_GO = """
import time
import numpy as np
from PySide6.QtCore import QCoreApplication
from scipy import sparse
from portique.analysis.factorisation import LARGE, factorise
from portique.gui.jobs import Worker

application, matrix, answers = QCoreApplication([]), sparse.eye_array(2 * LARGE, format="csc"), []
for count in range(20):
    worker = Worker(application)
    worker.start(lambda progress: answers.append(factorise(matrix)(np.ones((2 * LARGE, 1))).sum()))
    while len(answers) == count:
        time.sleep(0.001)
    worker.close()
    time.sleep(0.01)
assert np.allclose(answers, 2 * LARGE)
"""


def test_a_large_model_solves_after_the_first_worker_has_gone():
    """In a process of its own, in which nothing has loaded the solver yet."""
    assert subprocess.run([sys.executable, "-c", WORKERS_COME_AND_GO], timeout=100, check=False).returncode == 0
