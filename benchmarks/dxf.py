"""Importing a DXF: `portique convert` on 5,000 and on 50,000 lines, each in a process of its own."""

import io
import os
import random
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stdout
from itertools import pairwise
from pathlib import Path

import ezdxf

RUNS = 3  # the quickest counts


def draw(path: Path, count: int) -> None:
    """A plan on survey coordinates, as people draw: ends up to 2 mm out, and beams that end on longer girders."""
    drawing, chance = ezdxf.new("R2018", units=4), random.Random(1)
    space, across = drawing.modelspace(), 4 * round((count / 20) ** 0.5)

    def near(x: int, y: int) -> tuple[float, float]:
        return 5e8 + 2000 * x + chance.uniform(-1, 1), 6e9 + 3000 * y + chance.uniform(-1, 1)

    for line in range(count):
        bay, part = divmod(line, 5)
        y, x = divmod(4 * bay, across)
        start, end = ((x, y), (x + 4, y)) if part == 4 else ((x + part, y), (x + part, y + 1))
        space.add_line(near(*start), near(*end), dxfattribs={"layer": "Girders" if part == 4 else "Beams"})
    drawing.saveas(path)


def once(*words: str | Path) -> tuple[float, float, float]:
    """Seconds of the processor, seconds on the clock, and peak MB."""
    start = time.perf_counter()
    _, status, used = os.wait4(subprocess.Popen([sys.executable, *words], stdout=subprocess.DEVNULL).pid, 0)
    if status:
        raise SystemExit("The import failed")
    return used.ru_utime + used.ru_stime, time.perf_counter() - start, used.ru_maxrss / 1000


def warm(path: Path) -> float:
    """Seconds of the processor without the start-up, which is far more than the work of 5,000 lines."""
    from portique.cli import main as portique

    marks = []
    with redirect_stdout(io.StringIO()):
        for _ in range(RUNS + 1):
            portique(["convert", str(path), str(path.with_suffix(".portique"))])
            marks.append(time.process_time())
    return min(after - before for before, after in pairwise(marks))


def main() -> None:
    figures = {}
    with tempfile.TemporaryDirectory() as folder:
        for count in (5_000, 50_000):
            path = Path(folder, f"{count}.dxf")
            # Drawn elsewhere, since a child's peak memory starts from its parent's.
            with ProcessPoolExecutor(1) as pool:
                pool.submit(draw, path, count).result()
                figures[count] = pool.submit(warm, path).result()
            runs = [once("-m", "portique", "convert", path, path.with_suffix(".portique")) for _ in range(RUNS)]
            seconds, clock, peak = min(runs)
            peer = min(once("-c", "import ezdxf, sys; ezdxf.readfile(sys.argv[1])", path) for _ in range(RUNS))[0]
            print(f"{count:6,} lines: {clock:5.2f} s, {seconds:5.2f} s of processor, {peak:4.0f} MB", end="")
            print(f"   ezdxf only opening it: {peer:5.2f} s")
    ratio = figures[50_000] / figures[5_000]
    print("Target for 50,000 lines: 10 s and 1,000 MB")
    print(f"Ten times the lines cost {ratio:.1f} times the processor time, start-up apart (target: about 10)")


if __name__ == "__main__":
    main()
