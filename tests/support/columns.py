"""Frames for the tests of columns, and a section check that shares nothing with Portique's."""

import itertools
import math

import numpy as np
from msgspec.structs import replace
from scipy.spatial import ConvexHull

import portique as p
from portique.design.codes import code_for
from portique.design.columns.design_columns import design_columns
from portique.model.column_detail import ColumnDetail
from portique.model.types import Circle, Releases, Support

CODES = ("EN1992", "ACI318", "CSA-A23.3", "CSA-A23.3-M84")
FORCES = dict.fromkeys(CODES, ("N_f", "M_fy", "M_fz"))
FORCES |= {"EN1992": ("N_Ed", "M_y,Ed", "M_z,Ed"), "ACI318": ("N_u", "M_uy", "M_uz")}
FIXED = Support(ux="fixed", uy="fixed", uz="fixed", rx="fixed", ry="fixed", rz="fixed")
PINNED = Support(ux="fixed", uy="fixed", uz="fixed", rz="fixed")
SIDEWAYS = Support(ux="fixed", uy="fixed")
SQUARE, BEAM = p.Rectangle(b=0.4, h=0.4), p.Rectangle(b=0.3, h=0.6)


def model_of(nodes, members, supports, loads, code="EN1992", kind="plane_frame", sections=(), fy=500e3, **cases):
    """`members` maps a name to its two nodes and its section. The one combination takes every case once."""
    if kind == "plane_frame":
        supports = {name: replace(each, uy=None, rx=None, rz=None) for name, each in supports.items()}
    cases = {"D": p.Case(kind="dead", loads=tuple(loads)), **cases}
    return p.Model(
        kind=kind,
        materials={"C": p.Material(E=30e6, nu=0.2, fc=30e3)},
        sections={"column": SQUARE, "beam": BEAM, **dict(sections)},
        nodes=nodes,
        members={name: p.Member(nodes=(a, b), section=s, material="C") for name, (a, b, s) in members.items()},
        supports=supports,
        cases=cases,
        combinations={"U": p.Combination(factors=dict.fromkeys(cases, 1.0))},
        design=p.DesignSettings(code=code, fy=fy),
    )


def post(height, loads, top=None, foot=FIXED, section=SQUARE, **more):
    nodes, supports = {"foot": (0, 0, 0), "top": (0, 0, height)}, {"foot": foot} | ({"top": top} if top else {})
    return model_of(nodes, {"c": ("foot", "top", "column")}, supports, loads, sections={"column": section}, **more)


def portal(height=4.0, span=6.0, weight=500.0, wind=20.0, foot=FIXED, **more):
    nodes = {"A": (0, 0, 0), "B": (0, 0, height), "C": (span, 0, height), "D": (span, 0, 0)}
    members = {"left": ("A", "B", "column"), "beam": ("B", "C", "beam"), "right": ("D", "C", "column")}
    gravity = [p.NodalLoad(node=node, fz=-weight) for node in "BC"]
    gust = p.Case(kind="wind", loads=tuple(p.NodalLoad(node=node, fx=wind / 2) for node in "BC"))
    return model_of(nodes, members, {"A": foot, "D": foot}, gravity, W=gust, **more)


def with_member(model, name, **fields):
    return replace(model, members={**model.members, name: replace(model.members[name], **fields)})


def given(model, *names, **keys):
    for name in names:
        model = with_member(model, name, column=ColumnDetail(**keys))
    return model


def columns_of(model, **options):
    return design_columns(p.analyse(model), code_for(model.design), **options)[0]


def column_of(model, member, **options):
    return next(column for column in columns_of(model, **options) if member in column.members)


def check_of(column, title, member=None):
    (found,) = (c for c in column.checks if c.title.startswith(title) and member in (None, c.member))
    return found


def values_of(column, title, member=None):
    return {symbol: value.number for symbol, value in check_of(column, title, member).values.items()}


def buckling_of(column, member, plane=0):
    return next(each for each in column.column.all_demands if each.piece.name == member).planes[plane].buckling


def random_building(seed, kind, code):
    """Columns that are round or oblong, stepped, rolled, reversed, split, pinned and blown on."""
    rng = np.random.default_rng(seed)
    xs = np.cumsum([0, *rng.uniform(4, 7, rng.integers(1, 3)).round(1)]).tolist()
    ys = [0.0, round(rng.uniform(4, 6), 1)] if kind == "space" else [0.0]
    zs = np.cumsum([0, *rng.uniform(2.9, 4.4, rng.integers(1, 4 if kind == "plane_frame" else 3)).round(1)]).tolist()
    sections = {
        "wide": p.Rectangle(b=0.45, h=0.65),
        "square": p.Rectangle(b=0.45, h=0.45),
        "round": Circle(diameter=0.55),
    }
    nodes, members, changes, dead, live, wind = {}, {}, {}, [], [], []
    for (i, x), (j, y) in itertools.product(enumerate(xs), enumerate(ys)):
        section, roll = str(rng.choice(list(sections))), float(rng.choice([0, 90]))
        for k, z in enumerate(zs):
            nodes[here := f"{i}.{j}.{k}"] = (x, y, z)
            if not k:
                continue
            stops = [f"{i}.{j}.{k - 1}", here]
            if rng.random() < 0.25:
                nodes[f"{here}m"] = (x, y, z - 1.3)
                stops.insert(1, f"{here}m")
            for part, ends in enumerate(itertools.pairwise(stops)):
                members[name := f"c{here}{'ab'[part]}"] = (*ends[:: rng.choice([1, 1, -1])], section)
                changes[name] = {"roll": roll}
            section = "square" if rng.random() < 0.3 else section
            dead.append(p.NodalLoad(node=here, fz=-rng.uniform(0, 500)))
            wind.append(p.NodalLoad(node=here, fx=rng.uniform(2, 10), fy=rng.uniform(0, 5) * (kind == "space")))
            if not i and k == 1:
                wind.append(p.LineLoad(member=name, direction="X", w=rng.uniform(0, 6)))
            for start in (f"{i - 1}.{j}.{k}", f"{i}.{j - 1}.{k}"):
                if start in nodes:
                    members[name := f"b{start}-{here}"] = (start, here, "beam")
                    dead.append(p.LineLoad(member=name, direction="Z", w=-rng.uniform(10, 28)))
                    live.append(p.LineLoad(member=name, direction="Z", w=-rng.uniform(5, 18)))
    supports = {name: PINNED if rng.random() < 0.15 else FIXED for name, point in nodes.items() if not point[2]}
    cases = {"L": p.Case(kind="live", pattern=True, loads=tuple(live[:7])), "W": p.Case(kind="wind", loads=tuple(wind))}
    model = model_of(nodes, members, supports, dead, code, kind, sections, 400e3, **cases)
    for name, fields in changes.items():
        model = with_member(model, name, **fields)
    factors = {"D": 1.35, "L": 1.5}, {"D": 1.25, "L": 1.0, "W": 1.5}, {"D": 0.9, "L": 0.5, "W": -1.5}
    return replace(model, combinations={f"U{n}": p.Combination(factors=each) for n, each in enumerate(factors)})


def hinged(model, name, *sides):
    return with_member(model, name, releases=Releases(**dict.fromkeys(sides, ("ry",))))


def fibre_surface(code, section, fc, fy, bars):
    """Gives the utilisation of loads (n, 3) of N, My and Mz, for bars (n, 3) of y, z and area."""
    round_ = isinstance(section, Circle)
    b, h = (section.diameter,) * 2 if round_ else (section.b, section.h)
    steps = (np.arange(44) + 0.5) / 44 - 0.5
    fibres = np.array(list(itertools.product(steps * b, steps * h)))
    fibres = fibres[np.hypot(*fibres.T) < b / 2] if round_ else fibres
    gross, total = math.pi * b * b / 4 if round_ else b * h, bars[:, 2].sum()
    mpa, steel = fc / 1e3, {"EN1992": 1 / 1.15, "ACI318": 1.0}.get(code, 0.85)
    strain, stress, block = {
        "EN1992": (0.0035, fc / 1.5, None),
        "ACI318": (0.003, 0.85 * fc, min(0.85, 0.85 - 0.05 * (mpa - 27.58) / 6.895)),
        "CSA-A23.3": (0.0035, 0.65 * (0.85 - 0.0015 * mpa) * fc, 0.97 - 0.0025 * mpa),
        "CSA-A23.3-M84": (0.003, 0.6 * 0.85 * fc, 0.85),
    }[code]

    def concrete(strains):
        if block:  # its edge is spread over a little strain, so that the fibres do not switch on in rows
            return stress * np.clip((strains - strain * (1 - block)) / 1e-4 + 0.5, 0, 1)
        return stress * (1 - (1 - np.clip(strains / 0.002, 0, 1)) ** 2)

    points = [(total * fy * steel * (0.9 if code == "ACI318" else 1), 0, 0)]
    for angle in np.linspace(0, 2 * np.pi, 48, endpoint=False):
        normal = np.array([np.sin(angle) / b, np.cos(angle) / h]) / np.hypot(np.sin(angle) / b, np.cos(angle) / h)
        top = b / 2 if round_ else np.abs(normal) @ (b / 2, h / 2)
        depth = 2 * top * np.array([*np.linspace(0.04, 1, 33), 1.15, 1.4, 2, 50])[:, None]
        edge = strain if block else np.minimum(strain, 0.002 * depth / np.maximum(depth - 6 / 7 * top, 1e-9))
        in_fibres, in_bars = (edge * (1 - (top - each[:, :2] @ normal) / depth) for each in (fibres, bars))
        yielded = np.clip(200e6 * in_bars, -fy, fy) * steel
        if code == "EN1992":
            yielded = np.clip(200e6 * in_bars, -fy * steel, fy * steel)
        forces = concrete(in_fibres) * gross / len(fibres), (yielded - concrete(in_bars)) * bars[:, 2]
        arms = (np.column_stack([-np.ones(len(each)), each[:, 1], each[:, 0]]) for each in (fibres, bars))
        resisted = sum(force @ arm for force, arm in zip(forces, arms, strict=True))
        if code == "ACI318":
            resisted *= np.clip(0.65 + 0.25 * (-in_bars.min(axis=1) - fy / 200e6) / 0.003, 0.65, 0.9)[:, None]
        points += resisted.tolist()
    planes = ConvexHull(np.array(points) / (1, h, b)).equations
    cap = {"EN1992": 1, "CSA-A23.3": min(0.8, 0.2 + 2 * min(b, h))}.get(code, 0.8) * -np.array(points)[:, 0].min()
    return lambda loads: np.maximum(
        ((loads / (1, h, b)) @ planes[:, :3].T / -planes[:, 3]).max(axis=1), -loads[:, 0] / cap
    )
