"""The time and the memory in which a file that is past a limit is refused, by the whole command. Not for Windows.

python benchmarks/limits.py [PART OF A NAME]...
"""

import json
import os
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from oversized_drawings import DRAWINGS

from portique.files.examples import example
from portique.files.model_file import save
from portique.model import limits

SECONDS, MEGABYTES, RUNS = 2, 500, 3
HEAD = b'{"format": "portique", "version": 1, "kind": "space", "title": '
MILLION = 10**6
ROW = b'<row><c r="A1000"><v>1234.567890</v></c></row>'


def text(*chunks: tuple[bytes, int]) -> Callable[[Path], None]:
    def write(path: Path) -> None:
        with path.open("wb") as file:
            for chunk, count in chunks:
                file.writelines([chunk] * count)

    return write


def packed(chunks: Iterable[bytes]) -> Callable[[Path], None]:
    def write(path: Path) -> None:
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive, archive.open("xl/sheet1.xml", "w") as part:
            for chunk in chunks:
                part.write(chunk)

    return write


def slab(side: float) -> Callable[[Path], None]:
    nodes = {"A": [0, 0, 0], "B": [side, 0, 0], "C": [side, side, 0], "D": [0, side, 0]}
    surface = {"nodes": list(nodes), "thickness": 0.2, "material": "C", "mesh": 0.005}
    keys = {"materials": {"C": {"E": 3e7, "nu": 0.2}}, "nodes": nodes, "surfaces": {"S": surface}, "cases": {"D": {}}}
    return text((HEAD + b'"", ' + json.dumps(keys).encode()[1:], 1))


# Each limit is passed as late in the file as it can be.
FILES = {
    "size.portique": text((b" " * MILLION, 101)),
    "nesting.portique": text((HEAD + b'"', 1), (b"a" * MILLION, 99), (b'", "a": ' + b"[" * 40, 1)),
    "objects.portique": text((HEAD + b'"', 1), (b"a" * MILLION, 90), (b'", "a": [', 1), (b"[]," * MILLION, 3)),
    "values.portique": text((HEAD + b"[", 1), (b"1234.678," * MILLION, 11)),
    "mesh.portique": slab(1e8),
    "size.dxf": text((b" " * MILLION, 61)),
    **DRAWINGS,
    "size.xlsx": text((b"PK" * MILLION, 26)),
    "unpacked.xlsx": packed([b" " * MILLION] * (limits.LARGEST_UNPACKED // MILLION + 1)),
    "cells.xlsx": packed([b'<c r="A1000" s="1" t="n"><v>1234.567890</v></c>' * 100_000] * 31),
    "merged.xlsx": packed([*[ROW * 10_000] * 299, b'<mergeCell ref="A1:Z999999"/>']),
    "ranges.xlsx": packed([*[ROW * 10_000] * 290, b'<mergeCell ref="A1:B1"/>' * 100_001]),
    "parts.xlsx": text((b"PK" * MILLION, 24), (b"PK\x01\x02", 2001)),
    "nesting.xlsx": packed([*[b"<a>" + b" " * MILLION + b"</a>"] * 140, b"<a>" * 100_000]),
    "tags.xlsx": packed([b"<a/>" * MILLION] * 37),
    "lines.record": text((b"\n" * MILLION, 49)),
    "values.record": text((b"1234.567890123456 0.123456789012345\n" * 100_000, 13)),
    "size.csv": text((b"a" * MILLION, 51)),
    "cells.csv": text((b"123456.789012345," * 100_000, 29), (b"," * 200_000, 1)),
}


def write(path: Path) -> None:
    FILES[path.name](path)


def refusal(path: Path) -> tuple[float, float, str]:
    """Seconds of the processor, peak MB, and the message."""
    words = ["analyse", str(path)] if path.suffix == ".portique" else ["convert", str(path), f"{path}.portique"]
    words += ["--units", "mm", *["--join-crossings"] * ("crossings" in path.name)] * (path.suffix == ".dxf")
    if path.suffix == ".record":
        save(example("frame"), model := path.with_suffix(".json"))
        words = ["record", str(model), str(path), "--direction", "X", "--out", str(model)]
    run = subprocess.Popen([Path(sys.executable).with_name("portique"), *words], stderr=subprocess.PIPE, text=True)
    message = run.stderr.read().strip().removeprefix("portique: ") if run.stderr else ""
    usage = os.wait4(run.pid, 0)[2]
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3), message


def main() -> None:
    print(f"Targets: {SECONDS} s of processor time and {MEGABYTES} MB. The quickest of {RUNS} runs counts")
    with tempfile.TemporaryDirectory() as folder:
        for name in [name for name in FILES if any(part in name for part in sys.argv[1:] or [""])]:
            # Written elsewhere, since a child's peak memory starts from its parent's.
            with ProcessPoolExecutor(1) as pool:
                pool.submit(write, path := Path(folder, name)).result()
            seconds, megabytes, message = min(refusal(path) for _ in range(RUNS))
            mark = " " if seconds <= SECONDS and megabytes <= MEGABYTES and message else "!"
            print(f"{name:28} of {path.stat().st_size / MILLION:3.0f} MB {mark}", end="")
            print(f"{seconds:5.2f} s {megabytes:4.0f} MB  {message[:90]}", flush=True)
            path.unlink()


if __name__ == "__main__":
    main()
