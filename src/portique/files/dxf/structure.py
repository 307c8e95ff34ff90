"""A placed drawing as a model: members, shells and the nodes that they share."""

from collections import Counter
from functools import partial

import numpy as np
from msgspec.structs import asdict, replace

from portique.files.dxf.curves import chords, count_chords, some_chords
from portique.files.dxf.faces import drawn_as, shell_rings
from portique.files.dxf.layers import Layers
from portique.files.dxf.linework import Linework
from portique.files.dxf.placing import UNITS, Placed
from portique.files.exchange.format import Imported, Note, number_of
from portique.model.arrays import Floats, Ints
from portique.model.errors import ModelError
from portique.model.progress import Progress
from portique.model.shells import Shell, Surface
from portique.model.types import KIND_NAMES, Member, Model
from portique.model.welding import Net, refuse_tangled, weld
from portique.templates.template import Values

SHORT = 0.05  # m: a member this short is more likely a slip than a design


def build(placed: Placed, layers: Layers, values: Values, start: Model, progress: Progress) -> Imported:
    """`start` is an empty model with one material, to be filled."""
    work, tolerance, step = placed.work, values["tolerance"], partial(progress, "Joining the lines", 0.5)
    curved = chords(work, values["chord"], max(tolerance, 1e-5))
    drawn_on = np.concatenate([work.lines.layers, curved.layers])
    net = weld(
        np.vstack([work.lines.points, curved.points]), work.faces.points, tolerance, values["join_crossings"], step
    )
    rings, about_faces = shell_rings(net.points, net.faces, max(tolerance, 1e-5))
    if not (len(net.lines) or rings):
        why = f"no line or face is larger than the tolerance of {tolerance * 1000:g} mm"
        raise ModelError(f"In this unit the drawing is {placed.size}, and {why}: choose another unit")
    step()
    used = np.unique(np.append(net.lines, [row for ring in rings for row in ring]).astype(int))
    node = {row: f"N{number}" for number, row in enumerate(used.tolist(), 1)}
    on, (material,) = drawn_on[net.origins], start.materials
    section, sections, assumed = layers.sections(values, np.unique(on).tolist())
    members = {
        f"M{number}": Member(nodes=(node[a], node[b]), section=section[layer], material=material)
        for number, ((a, b), layer) in enumerate(zip(net.lines.tolist(), on.tolist(), strict=True), 1)
    }
    nodes = dict(zip(node.values(), map(tuple, (net.points[used].round(9) + 0.0).tolist()), strict=True))
    model = replace(start, kind=placed.kind, nodes=nodes, members=members, sections=sections or start.sections)
    faces = [tuple(node[row] for row in ring) for ring in rings]
    model, shelled = _with_faces(model, faces, work.faces.layers[drawn_as(rings, net.faces)].tolist(), layers, values)
    notes = [Note("Read", _summary(model)), *placed.notes]
    for layer, count in zip(*np.unique(on, return_counts=True), strict=True):
        what = f"{number_of(int(count), 'member')} of section '{section[layer]}'"
        notes.append(Note("Read", f"Layer '{layers.used[layer].name}': {what}"))
    if len(work.sweeps):
        cut = f"{number_of(len(work.sweeps), 'arc')} cut into {number_of(len(curved.layers), 'chord')}"
        notes.append(Note("Repaired", cut))
    return Imported(model, [*notes, *_repairs(net, tolerance, drawn_on), *about_faces, *assumed, *shelled])


def refuse_excess(work: Linework, values: Values) -> None:
    """The limits that depend on the options, tested on the drawing as it was read, before any work is spent on it."""
    unit, straight = UNITS[values["units"]].metres, len(work.lines.layers)
    counts = count_chords(work, values["chord"] / unit)

    def lines(rows: Ints) -> Floats:
        curved = some_chords(work, counts, rows[rows >= straight] - straight)
        return np.vstack([work.lines.points[rows[rows < straight]], curved]) * unit

    refuse_tangled(straight + int(counts.sum()), lines, values["tolerance"], values["join_crossings"])


def _summary(model: Model) -> str:
    tables = {"node": model.nodes, "member": model.members, "shell": model.shells, "surface": model.surfaces}
    counts = ", ".join(number_of(len(table), noun) for noun, table in tables.items() if table)
    return f"A {KIND_NAMES[model.kind]} of {counts}"


def _with_faces(
    model: Model, rings: list[tuple[str, ...]], on: list[int], layers: Layers, values: Values
) -> tuple[Model, list[Note]]:
    (material,), mesh, notes, thickness = model.materials, values["mesh"], [], {}
    for layer, count in Counter(on).items():
        thickness[layer] = (stated := layers.thickness(values, layer)) or values["thickness"]
        what = f"Layer '{layers.used[layer].name}': {number_of(count, 'face')}, {thickness[layer] * 1000:g} mm thick"
        notes.append(Note("Read" if stated else "Assumed", what))
    shells = {
        f"S{number}": Shell(nodes=ring, thickness=thickness[layer], material=material)
        for number, (ring, layer) in enumerate(zip(rings, on, strict=True), 1)
    }
    if mesh is None:
        notes += [Note("Assumed", "Each face is one element, with no finer mesh")] * bool(rings)
        return replace(model, shells=shells), notes
    return replace(model, surfaces={name: Surface(**asdict(each), mesh=mesh) for name, each in shells.items()}), notes


def _repairs(net: Net, tolerance: float, drawn_on: Ints) -> list[Note]:
    within = f"{tolerance * 1000:g} mm"
    told = {
        "merged": ("end", f"merged with another within {within}"),
        "doubles": ("duplicate or overlap", "dropped"),
        "junctions": ("T-junction", "joined"),
        "joined": ("crossing", "joined"),
    }
    plurals = {"doubles": "duplicates or overlaps"}
    notes = [
        Note("Repaired", f"{number_of(net.done[key], noun, plurals.get(key, ''))} {what}")
        for key, (noun, what) in told.items()
        if net.done[key]
    ]
    if rivals := sum(drawn_on[kept] != drawn_on[dropped] for kept, dropped in net.rivals):
        notes.append(Note("Assumed", f"Where lines of two layers coincide ({rivals:,}), the first drawn is kept"))
    if net.done["short"]:
        notes.append(Note("Skipped", f"{number_of(net.done['short'], 'line')} whose two ends merged"))
    if short := int((np.linalg.norm(np.diff(net.points[net.lines], axis=1), axis=2) < SHORT).sum()):
        notes.append(Note("Assumed", f"{number_of(short, 'member')} under {SHORT * 1000:g} mm long: kept as drawn"))
    if net.crossings is None:
        notes.append(Note("Skipped", "The search for crossings: the lines are too dense"))
    elif net.crossings:
        notes.append(
            Note("Skipped", f"{number_of(net.crossings, 'crossing')} not joined: see the option Join crossings")
        )
    return notes
