import subprocess
import sys

import numpy as np
import pytest
from scipy import sparse

import portique as p
from portique.analysis import factorisation, memory, structure
from portique.files.examples import example


def chains(size, seed):
    """Two chains of springs that never meet, shuffled, with three unknowns to a node."""
    chain = sparse.diags_array([-0.4, 1.0, -0.4], offsets=[-1, 0, 1], shape=(size, size))
    order = np.random.default_rng(seed).permutation(2 * size)
    return sparse.csc_array(sparse.block_diag([chain, chain], format="csr")[order][:, order]), np.arange(2 * size) // 3


@pytest.mark.parametrize(("large", "narrow"), [(10**9, 5), (10**9, -1), (0, -1)], ids=["band", "SuperLU", "rslab"])
def test_every_method_gives_the_dense_answer_and_the_count_of_negative_eigenvalues(monkeypatch, large, narrow):
    monkeypatch.setattr(factorisation, "LARGE", large)
    monkeypatch.setattr(factorisation, "NARROW", narrow)
    matrix, nodes = chains(60, seed=1)
    loads = np.random.default_rng(2).standard_normal((120, 3))
    assert factorisation.factorise(matrix, nodes)(loads) == pytest.approx(np.linalg.solve(matrix.toarray(), loads))
    shifted = sparse.csr_array(matrix - 0.71 * sparse.eye_array(120))
    factors = factorisation.factorise_scaled(shifted, np.linspace(1, 9, 120), nodes)
    assert factors.negatives() == (np.linalg.eigvalsh(shifted.toarray()) < 0).sum() > 0
    assert factors.solve(loads) == pytest.approx(np.linalg.solve(shifted.toarray(), loads))


@pytest.fixture
def little_memory(monkeypatch):
    monkeypatch.setattr(memory, "MODEST", 0)
    monkeypatch.setattr(memory, "free_memory", lambda: 100.0)


def test_a_factor_too_large_for_the_memory_is_refused(little_memory):
    with pytest.raises(p.ModelError, match=r"4,000 unknowns would need about .* GB of memory.*coarser mesh"):
        factorisation.factorise(*chains(2000, seed=1))


def test_too_many_load_patterns_for_the_memory_are_refused_before_factorising(little_memory, monkeypatch):
    monkeypatch.setattr(structure, "factorise", None)
    with pytest.raises(p.ModelError, match=r"patterned spans on .* GB is free: pattern fewer spans"):
        p.analyse(example("beam"))


def test_the_free_memory_is_known():
    assert memory.free_memory() > 1e7


THREADS_COME_AND_GO = """
import threading, time
import numpy as np
from scipy import sparse
from portique.analysis.factorisation import LARGE, factorise

matrix, answers = sparse.eye_array(2 * LARGE, format="csc"), []
for _ in range(20):
    thread = threading.Thread(target=lambda: answers.append(factorise(matrix)(np.ones((2 * LARGE, 1))).sum()))
    thread.start()
    thread.join()
    time.sleep(0.02)
assert answers == [2 * LARGE] * 20
"""


def test_a_large_model_solves_after_the_first_thread_has_gone():
    """In a process of its own, in which nothing has loaded the solver yet."""
    assert subprocess.run([sys.executable, "-c", THREADS_COME_AND_GO], timeout=100, check=False).returncode == 0
