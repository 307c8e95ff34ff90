"""From reading a file to the displacements and end forces of every case and combination, beside OpenSeesPy.

    python benchmarks/solvers.py PYTHON [MODEL...]

PYTHON is an interpreter that has openseespy and numpy, on a system whose BLAS is OpenBLAS. A MODEL is one of those
below, such as "tower 4 8". Each program runs in a process of its own, which is timed after its imports.
"""

import compileall
import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from functools import partial
from pathlib import Path

import numpy as np
from models import slab, tower

import portique as p

# The model, its target, the turns that the programs take, and the runs in each turn. The best run counts.
# A machine's speed drifts from second to second, so each program needs many turns on a small model.
MODELS = {
    "tower 4 8": (partial(tower, 4, 8), 1.0, 10, 30),
    "tower 10 20": (partial(tower, 10, 20), 0.8, 4, 4),
    "tower 20 30": (partial(tower, 20, 30), 0.5, 1, 3),
    "slab 100": (partial(slab, 100), 0.5, 1, 2),
}
SYSTEMS = ("Mumps", "BandSPD")


def ours(path: str, runs: str, out: str) -> None:
    from portique.analysis import static, structure
    from portique.analysis.threads import one_blas_thread
    from portique.files import model_file

    one_blas_thread()  # as in the command and the window
    spent, times = Counter(), []

    def watch(stage: str, home: object, name: str) -> None:
        work = getattr(home, name)

        def timed(*arguments):
            start = time.perf_counter()
            found = work(*arguments)
            spent[stage] += time.perf_counter() - start
            return found

        setattr(home, name, timed)

    for stage in (
        ("reading", model_file, "_read"),
        ("validating", model_file, "validate"),
        ("validating", static, "validate"),
        ("members and loads", static, "build_members"),
        ("members and loads", static, "gather_loads"),
        ("members and loads", static, "span_loads"),
        ("assembling", structure.Structure, "__init__"),
        ("factorising", structure, "factorise"),
        ("solving and checking", static, "_solved"),
    ):
        watch(*stage)
    for _ in range(int(runs)):
        spent.clear()
        results = motion = forces = None
        start = time.perf_counter()
        results = static.analyse(p.load(path))
        solved = time.perf_counter()
        motion = [results.displacements(name) for name in results.names]
        forces = [(results.shell_forces if results.model.shells else results.end_forces)(n) for n in results.names]
        spent["combining"] = (end := time.perf_counter()) - solved
        spent["assembling"] -= spent["factorising"]
        times.append((end - start, dict(spent)))
    moments = forces[-1][:, 3] if results.model.shells else forces[-1][:, :, 4]
    seconds, stages = min(times)
    profile = ", ".join(f"{stage} {each / seconds:.0%}" for stage, each in stages.items())
    timing = {"seconds": seconds, "factorising": stages["factorising"], "profile": profile}
    np.savez(out, **timing, motion=motion[-1][:, :3], moments=np.abs(moments))


def measured(*command: object, out: str) -> dict:
    child = subprocess.Popen([*map(str, command), out], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    assert status == 0, f"{command} failed"
    with np.load(out) as saved:
        return {**saved, "memory": usage.ru_maxrss / 1024}


def compare(name: str, peer: str, folder: str) -> None:
    make, target, turns, runs = MODELS[name]
    p.save(make(), path := f"{folder}/model.portique")
    run = partial(measured, out=f"{folder}/out.npz")
    commands = [(sys.executable, __file__, "--ours", path)]
    commands += [(peer, Path(__file__).with_name("solvers_peer.py"), path, each) for each in SYSTEMS]
    timed = [[run(*command, runs) for command in commands] for _ in range(turns)]
    own, *others = (min(found, key=lambda each: each["seconds"]) for found in zip(*timed, strict=True))
    theirs = dict(zip(SYSTEMS, others, strict=True))
    for program, found in {"Portique": own, **{f"OpenSeesPy, {key}": each for key, each in theirs.items()}}.items():
        print(f"{name}: {program}: {found['seconds']:.3g} s, {found['memory']:.0f} MB")
    best = min(theirs.values(), key=lambda found: found["seconds"])
    apart = max(np.abs(own[key] - best[key]).max() / np.abs(best[key]).max() for key in ("motion", "moments"))
    print(f"{name}: our time over theirs {own['seconds'] / best['seconds']:.2f}, target {target}; ", end="")
    print(f"memory {own['memory'] / best['memory']:.2f}; answers {apart:.0e} apart")
    print(f"{name}: {own['profile']}")
    if name == "tower 20 30":
        print(f"{name}: outside the factorisation {1 - own['factorising'] / own['seconds']:.0%}, target 30%")
    assert apart < 1e-6, "The answers differ"


def whole_command(folder: str) -> None:
    program, path = Path(sys.executable).with_name("portique"), f"{folder}/beam.portique"
    subprocess.run([program, "example", "beam", path], check=True, stdout=subprocess.DEVNULL)
    compileall.compile_dir(Path(p.__file__).parent, quiet=1)  # as pip does; a checkout may have no bytecode
    times = []
    for _ in range(15):
        start = time.perf_counter()
        subprocess.run([program, "analyse", path], check=True, stdout=subprocess.DEVNULL)
        times.append(time.perf_counter() - start)
    print(f"portique analyse on the beam example, as a whole process: {np.median(times):.2f} s, target 0.7 s")


def main(peer: str, *names: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name in names or MODELS:
            compare(name, peer, folder)
        whole_command(folder)


if __name__ == "__main__":
    if len(sys.argv) < 2:
        raise SystemExit(__doc__)
    ours(*sys.argv[2:]) if sys.argv[1] == "--ours" else main(*sys.argv[1:])
