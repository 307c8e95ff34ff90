"""The `building` example, then the same with ten times the members, through the commands that a user runs."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import portique as p
from portique.analysis.threads import one_blas_thread
from portique.files.examples import example
from portique.templates.building import BUILDING

SIZES = ({}, {"bays_x": [6] * 14, "bays_y": [6] * 10})


def command(*words: str | Path) -> tuple[float, float, float]:
    """Wall time, processor time and GB of a whole process."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, "-m", "portique", *words], stdout=subprocess.DEVNULL)
    _, status, used = os.wait4(process.pid, 0)
    assert os.waitstatus_to_exitcode(status) in (0, 1), "the model was refused"
    return time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss / 1e6


def solving(model: p.Model) -> tuple[float, int]:
    """The best time of `analyse` alone, and how many end forces it gives."""
    times = []
    for _ in range(3):
        start = time.perf_counter()
        count = p.analyse(model).solution.basic.size
        times.append(time.perf_counter() - start)
    return min(times), count


use = example("building").template
assert use is not None
models = [BUILDING.make({**use.parameters, **changes}) for changes in SIZES]
print(f"{len(models[0].members)} members, then {len(models[1].members)}. Processor time is in brackets.")
with tempfile.TemporaryDirectory() as folder:
    paths = [Path(folder, f"{size}.json") for size in range(2)]
    for model, path in zip(models, paths, strict=True):
        p.save(model, path)
    for verb, target, more in (("analyse", 1, ()), ("design", 20, ("--out", Path(folder, "out")))):
        (a, b, _), (c, d, memory) = (command(verb, path, *more) for path in paths)
        print(f"portique {verb}: {a:.2f} s ({b:.2f}), then {c:.2f} s ({d:.2f}) in {memory:.2f} GB:", end=" ")
        print(f"{c / a:.1f} times ({d / b:.1f}); targets {target} s, 15 times and 2 GB")
one_blas_thread()  # as in the command and the window
(a, few), (c, many) = map(solving, models)
print(f"solving alone: {a:.2f} s, then {c:.2f} s: {c / a:.0f} times, for {many / few:.0f} times the results")
