"""DXF files for limits.py. Each is about as large as the other limits allow, and passes its own at its very end."""

import random
import struct
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from pathlib import Path

from ezdxf.lldxf.types import DOUBLE, INT16, INT32

from portique.files.dxf.tags import BINARY

Tags = Sequence[tuple[int, float | str]]
Part = tuple[Callable[[], Tags], int]  # an entity, and how many of them
chance = random.Random(1)


def point(code: int = 10, near: Sequence[float] = (2e5, 2e5, 2e4), within: float = 2e5) -> list[tuple[int, float]]:
    """In mm, with all seventeen digits."""
    return [(code + 10 * axis, at + chance.uniform(-1, 1) * min(within, at)) for axis, at in enumerate(near)]


def entity(kind: str, *tags: Tags) -> Tags:
    return [(0, kind), (8, f"Beams {chance.randrange(40)}"), *chain(*tags)]


def line() -> Tags:
    start = point()
    return entity("LINE", [(5, "1F3A2")], start, point(11, [at for _, at in start], 500))


def short() -> Tags:
    """In few digits, so that the file holds as many values as it may."""
    tags = [(code, round(value, 1) if isinstance(value, float) else value) for code, value in line()]
    return [*tags, (330, "1F"), (100, "AcDbEntity"), (100, "AcDbLine"), (62, 1), (370, 25), (48, 1.0), (6, "")]


def bare() -> Tags:
    return entity("TEXT", point(), [(40, 2.5), (1, "B1"), (50, 0.0), (62, 1)])


def arc(radius: float = 300, sweep: float = 10) -> Tags:
    start = chance.uniform(0, 300)
    angles = [(40, radius + chance.random()), (50, start), (51, start + sweep)]
    return entity("ARC", [(5, "1F3A2")], point(), angles, [(210, 0.0), (220, 0.0), (230, -1.0)])


def polyline(count: int, bulge: float = 0) -> Tags:
    near = [at for _, at in point()]
    return entity("LWPOLYLINE", *([*point(10, near, 500)[:2], (42, bulge * chance.random())] for _ in range(count)))


def old_polyline(count: int) -> Tags:
    near = [at for _, at in point()]
    vertices = (entity("VERTEX", point(10, near, 500), [(42, 0.01), (70, 0)]) for _ in range(count))
    return [*entity("POLYLINE", point()), *chain(*vertices), (0, "SEQEND")]


def spline(code: int = 10) -> Tags:
    near = [at for _, at in point()]
    return entity("SPLINE", [(71, 3)], *(point(code, near, 500) for _ in range(4 if code == 10 else 2)))


def mesh(faces: int) -> Tags:
    corners = [(90, each) for each in (3, 0, 1, 2)] * faces
    return entity("MESH", [(92, 3)], point(), point(), point(), [(93, 4 * faces)], corners, [(94, 0)])


def insert(name: str, side: int = 1) -> Tags:
    return entity(
        "INSERT", [(2, name)], point(), [(50, chance.uniform(0, 360)), (70, side), (71, side), (44, 5e3), (45, 5e3)]
    )


def block(name: str, *held: Tags) -> Tags:
    return [(0, "BLOCK"), (2, name), *chain(*held), (0, "ENDBLK")]


def lines(ends: Sequence[tuple[float, float, float, float]]) -> Tags:
    return [tag for each in ends for tag in entity("LINE", list(zip((10, 20, 11, 21), each, strict=True)))]


def grid(count: int) -> Tags:
    """Each line one way crosses every line the other way."""
    upright = [(20.0 * n, -9.0, 20.0 * n, 20.0 * count) for n in range(count)]
    return lines([*upright, *((b, a, d, c) for a, b, c, d in upright)])


def overlaps(count: int) -> Tags:
    """Each line holds an end of every other."""
    return lines([(20.0 * n, 0.0, 20.0 * (n + count), 0.0) for n in range(count)])


def as_text(tags: Tags) -> bytes:
    return "".join(f"{code:3}\n{value}\n" for code, value in tags).encode()


def as_binary(tags: Tags) -> bytes:
    def packed(code: int, value: float | str) -> bytes:
        form = "d" if code in DOUBLE else "h" if code in INT16 else "i" if code in INT32 else f"{len(str(value)) + 1}s"
        return struct.pack(f"<H{form}", code, value.encode() if isinstance(value, str) else value)

    return b"".join(packed(*tag) for tag in tags)


def saved(form: Callable[[Tags], bytes], blocks: Callable[[], Tags], parts: Sequence[Part]) -> Iterator[bytes]:
    yield BINARY * (form is as_binary) + form([(0, "SECTION"), (2, "BLOCKS"), *blocks(), (0, "ENDSEC")])
    yield form([(0, "SECTION"), (2, "ENTITIES")])
    for make, count in parts:
        some = [form(make()) for _ in range(min(count, 50_000))]  # repeated, to save time
        yield from (some[n % len(some)] for n in range(count))
    yield form([(0, "ENDSEC"), (0, "EOF")])


def nested() -> Tags:
    return [*block("B0", line()), *chain(*(block(f"B{n + 1}", insert(f"B{n}")) for n in range(40)))]


def one(make: Callable[..., Tags], *given: object) -> Part:
    return lambda: make(*given), 1


def named(kind: str, count: int) -> Tags:
    return [tag for n in range(count) for tag in ((0, kind), (8, f"L{n}"), (2, f"B{n}"), *point(), *point(11))]


LINES: Part = (line, 288_000)
SHORT: Part = (short, 295_000)
STUB = [(0, "LINE"), (10, 0.0), (20, 0.0), (11, 90.0), (21, 0.0)]
BULGES: Part = (lambda: polyline(10, 0.05), 29_000)
TEXTS: Part = (bare, 288_000)
CASES: dict[str, tuple[Callable[[], Tags], Sequence[Part]]] = {
    "values": (list, [SHORT, (lambda: [(62, 1)] * 1000, 281)]),
    "entities": (list, [(bare, 440_000), (lambda: [(0, "POINT")], 560_001)]),
    "lines": (list, [(line, 300_001)]),
    "vertices": (list, [(line, 240_000), one(polyline, 300_001)]),
    "layers": (list, [LINES, one(named, "LINE", 10_001)]),
    "blocks": (lambda: named("BLOCK", 100_001), [(line, 200_000)]),
    "nesting": (nested, [SHORT, one(insert, "B40")]),
    "array": (nested, [SHORT, one(insert, "B0", 30_000)]),
    "inserts": (lambda: block("B", line()), [(lambda: insert("B"), 299_000)]),
    "sides": (lambda: block("B", polyline(1000)), [LINES, one(insert, "B", 5)]),
    "polylines": (lambda: block("B", polyline(9)), [TEXTS, BULGES, one(insert, "B", 120)]),
    "old-polylines": (lambda: block("B", line()), [(lambda: old_polyline(50), 5_900), one(insert, "B", 400)]),
    "faces": (lambda: block("B", mesh(9)), [(lambda: mesh(3), 96_000), one(insert, "B", 240)]),
    "splines": (list, [(line, 258_000), (spline, 37_501)]),
    "chords": (list, [(arc, 295_000), (lambda: arc(1e5, 359), 3300)]),
    "chords-after-lines": (list, [SHORT, (lambda: arc(1e5, 359), 4600)]),
    "bulges": (list, [TEXTS, BULGES, (lambda: arc(1e5, 359), 3400)]),
    "arcs-in-blocks": (lambda: block("B", arc(sweep=170)), [TEXTS, (lambda: insert("B"), 149_000)]),
    "members": (list, [SHORT]),
    "junctions": (list, [(line, 240_000), (bare, 100_000), one(overlaps, 1000)]),
    "only-crossings": (list, [one(grid, 360)]),
    "crossings": (list, [(short, 240_000), (bare, 100_000), one(grid, 500)]),
    "arc-crossings": (list, [(arc, 240_000), (bare, 100_000), one(grid, 500)]),
    "spline-crossings": (list, [TEXTS, (spline, 14_500), (lambda: spline(11), 14_500), one(grid, 500)]),
    "block-crossings": (lambda: block("B", STUB), [TEXTS, (lambda: insert("B"), 148_000), one(grid, 500)]),
}


def writer(form: Callable[[Tags], bytes], case: str) -> Callable[[Path], None]:
    def write(path: Path) -> None:
        chance.seed(1)
        with path.open("wb") as file:
            file.writelines(saved(form, *CASES[case]))

    return write


DRAWINGS = {
    f"{case}{tail}.dxf": writer(form, case) for case in CASES for tail, form in (("", as_text), ("-binary", as_binary))
}
