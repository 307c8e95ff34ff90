"""A whole drawing as linework on layers, with a tally of what was read and what was not."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from portique.files.dxf.blocks import PAPER, SHAPES, Blocks
from portique.files.dxf.entities import KINDS, drawn
from portique.files.dxf.linework import Linework, gathered
from portique.files.dxf.records import Records
from portique.files.dxf.tags import READING, Tags, readable
from portique.files.exchange.format import Note, number_of
from portique.model.arrays import Flags, Floats, Ints
from portique.model.errors import ModelError
from portique.model.limits import MOST_NAMES, MOST_SHAPES, at_most
from portique.model.progress import Progress

FARTHEST = 1e15  # in the drawing's unit
_LAYERS = "layers in the drawing"
_MOST_TOLD = 40  # kinds of entity in a note


class Layer(NamedTuple):
    name: str
    hidden: bool = False  # off, frozen, or kept for the points of dimensions
    description: str = ""


class Contents(NamedTuple):
    work: Linework
    layers: list[Layer]  # by number
    unit: float  # the header's $INSUNITS, or 0
    notes: list[Note]


@np.errstate(all="ignore")  # what is not a number is found at the end
def read_drawing(content: bytes, progress: Progress) -> Contents:
    records = Records(Tags(content, progress))
    wanted = records.are(*KINDS, "INSERT") & (records.within("ENTITIES") | records.within("BLOCKS"))
    shown = wanted.copy()
    shown[wanted] = records.number(60, np.flatnonzero(wanted)) == 0
    blocks = Blocks(records, shown)
    rows = np.flatnonzero(shown & (blocks.uses[blocks.owner] > 0))
    at_most(len(rows), MOST_SHAPES, SHAPES)
    listing = rows[records.are("LWPOLYLINE", "SPLINE", "MESH")[rows]]
    vertices = sum(len(records.every(code, listing)[0]) for code in (10, 11)) + records.are("VERTEX").sum()
    at_most(vertices, MOST_SHAPES, "vertices in the drawing")
    layers, on = _layers(records, rows)
    progress(READING, 1.0)
    work = _in_order(gathered(list(drawn(records, rows))), records.damaged)
    blocks.refuse_past_limit(np.concatenate([part.layers for part in work.parts]))
    progress(READING, 1.0)
    work, wild = _finite(gathered(list(blocks.expanded(work, on))))
    read, skipped = _tallies(records, blocks, wanted, shown)
    skipped += Counter({"with a coordinate that is not a number": wild})
    if not any(len(part.layers) for part in work.parts):
        raise ModelError("The drawing holds no lines, arcs or faces" + f", only {_told(skipped)}" * bool(skipped))
    unit, commas = records.variable("$INSUNITS"), records.tags.commas
    notes = [Note("Repaired", f"{number_of(commas, 'number')} with a decimal comma")] * bool(commas) + records.notes
    if blocks.flattened:
        notes.append(Note("Repaired", f"{number_of(blocks.flattened, 'block')} with a Z scale of 0: taken as 1"))
    notes += [Note("Read", f"Entities: {_told(read)}")]
    return Contents(work, layers, unit, notes + [Note("Skipped", f"Entities: {_told(skipped)}")] * bool(skipped))


def _layers(records: Records, rows: Ints) -> tuple[list[Layer], Ints]:
    """The layers of some records as they first appear, after layer 0, and the number of every record's layer."""
    written, which = records.name(8, rows, MOST_NAMES, _LAYERS)
    first = np.full(len(written), len(rows))
    np.minimum.at(first, which, np.arange(len(rows)))
    table, numbers = _table(records), np.zeros(len(written), int)
    layers, known = [table.get("0", Layer("0"))], {"0": 0}
    for at in np.argsort(first).tolist():
        name = readable(written[at]) or "0"
        numbers[at] = known.setdefault(name.lower(), len(layers))  # names are the same in any case
        if numbers[at] == len(layers):
            layer = table.get(name.lower(), Layer(name))
            layers.append(layer._replace(hidden=layer.hidden or name.lower() == "defpoints"))
    on = np.zeros(len(records.kinds), int)
    on[rows] = numbers[which]
    return layers, on


def _table(records: Records) -> dict[str, Layer]:
    rows = np.flatnonzero(records.are("LAYER") & records.within("TABLES"))
    at_most(len(rows), MOST_NAMES, _LAYERS)
    names, which = records.name(2, rows, MOST_NAMES, _LAYERS)
    hidden = (records.number(62, rows) < 0) | (records.whole(70, rows) & 1 > 0)
    tags, places = records.every(1001, rows)
    programs, program = records.tags.names(tags, MOST_NAMES, "programs that the layers name")
    # The description is the second text after this program's name.
    ours = np.array([name == "AcAecLayerStandard" for name in programs], bool)[program]
    ours &= (records.tags.codes.take(tags[:, None] + np.array([1, 2]), mode="clip") == 1000).all(axis=1)
    places, first = np.unique(places[ours], return_index=True)
    described = dict(zip(places.tolist(), records.tags.texts(tags[ours][first] + 2), strict=True))
    layers = (Layer(readable(names[each]), bool(hidden[at]), described.get(at, "")) for at, each in enumerate(which))
    return {layer.name.lower(): layer for layer in layers if layer.name}


def _in_order(work: Linework, damaged: Flags) -> Linework:
    """As they were drawn, and without the shapes of damaged records."""
    if not damaged.any() and all((np.diff(part.layers) >= 0).all() for part in work.parts):
        return work
    orders = (np.argsort(part.layers, kind="stable") for part in work.parts)
    return work.only(*(order[~damaged[part.layers[order]]] for part, order in zip(work.parts, orders, strict=True)))


def _finite(work: Linework) -> tuple[Linework, int]:
    bounds = [bound(initial=0) for part in work.parts for bound in (part.points.min, part.points.max)]
    if (np.abs([*bounds, work.sweeps.sum()]) < FARTHEST).all():
        return work, 0
    lines, arcs, faces = (np.asarray((np.abs(part.points) < FARTHEST).all(axis=(1, 2))) for part in work.parts)
    arcs &= np.isfinite(work.sweeps)
    return work.only(lines, arcs, faces), int(sum((~each).sum() for each in (lines, arcs, faces)))


def _tallies(records: Records, blocks: Blocks, wanted: Flags, shown: Flags) -> tuple[Counter[str], Counter[str]]:
    """What was read and what was skipped, with each entity as often as it is drawn."""
    entities = ~records.are("VERTEX", "SEQEND")
    times: Floats = blocks.uses[blocks.owner] * entities
    times[blocks.lost] = 0

    def tally(some: Flags, label: str = "") -> Counter[str]:
        counts, found = np.bincount(records.kinds[some], times[some]), Counter[str]()
        for kind in np.flatnonzero(counts).tolist():
            found[label + records.kind_names[kind]] += int(counts[kind])
        return found

    skipped = tally(~wanted) + tally(wanted & ~shown, "invisible ") + tally(shown & records.damaged, "damaged ")
    skipped += Counter(blocks.why_lost())
    odd = int(records.odd_faces @ (times * ~records.damaged))
    on_paper = int((entities & (blocks.owner == PAPER) & ~records.are("VIEWPORT", "ATTRIB")).sum())
    skipped += Counter({"mesh face without 3 or 4 corners": odd, "in paper space": on_paper})
    return tally(shown & ~records.damaged), skipped


def _told(counts: Counter[str]) -> str:
    told = sorted(counts.items(), key=lambda each: (-each[1], each[0]))
    told[_MOST_TOLD:] = [("others", sum(count for _, count in told[_MOST_TOLD:]))] * (len(told) > _MOST_TOLD)
    return ", ".join(f"{count:,} {readable(kind)}" for kind, count in told)
