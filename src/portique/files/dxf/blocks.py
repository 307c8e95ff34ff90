"""Blocks and arrays: how many times each is drawn, which is counted first, and then where."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from portique.files.dxf.axes import normals_of, placed_at, to_world
from portique.files.dxf.linework import Linework, Shapes
from portique.files.dxf.records import Records
from portique.files.dxf.tags import readable
from portique.model.arrays import Flags, Floats, Ints, expand
from portique.model.errors import ModelError
from portique.model.limits import DEEPEST_NESTING, MOST_BLOCKS, MOST_SHAPES, at_most

MODEL, PAPER, NOWHERE = 0, 1, 2  # the blocks that every drawing has
INHERIT = 0  # the number of layer "0", whose entities take the layer of the insert
_SPACES = {"*model_space": MODEL, "$model_space": MODEL, "*paper_space": PAPER, "$paper_space": PAPER}
_EXTERNAL = 4 | 8  # flags of a block
_BLOCKS = "blocks in the drawing"
SHAPES = "lines, arcs, faces and inserts in the drawing"


class _Copies(NamedTuple):
    blocks: Ints
    turns: Floats  # (copies, 3, 3), on rows
    shifts: Floats
    layers: Ints


class Blocks:
    """`owner` is the block that holds each record, and `uses` how many times each block is drawn."""

    def __init__(self, records: Records, shown: Flags) -> None:
        self._records, inside = records, records.within("BLOCKS")
        self._heads = np.flatnonzero(records.are("BLOCK") & inside)
        at_most(len(self._heads), MOST_BLOCKS, _BLOCKS)
        names, which = records.name(2, self._heads, MOST_BLOCKS, _BLOCKS)
        self._names = ["", "", "", *(names[each] for each in which.tolist())]
        numbers = {name.lower(): number for number, name in enumerate(self._names) if name}
        self.owner = self._owners(inside)
        inserts = np.flatnonzero(records.are("INSERT") & shown)
        names, which = records.name(2, inserts, MOST_BLOCKS, _BLOCKS)
        named = np.array([numbers.get(name.lower(), NOWHERE) for name in names])
        external = np.append([False] * 3, records.whole(70, self._heads) & _EXTERNAL > 0)
        lost = ((named == NOWHERE) | external[named])[which]
        self.lost, self._lost_names = inserts[lost], (names, external[named], which[lost])
        self._inserts, self._targets = inserts[~lost], named[which[~lost]]
        rows = self._inserts
        self._gaps = np.column_stack([records.number(45, rows), records.number(44, rows)])
        self._grids = np.where(self._gaps, np.column_stack([records.whole(71, rows), records.whole(70, rows)]), 1).clip(
            1
        )
        self.uses, self.flattened = self._uses(), 0

    def why_lost(self) -> dict[str, int]:
        """How many inserts draw nothing, by the reason."""
        names, external, which = self._lost_names
        counts = np.bincount(which, self.uses[self.owner[self.lost]], len(names))
        why = ("missing block", "reference to another drawing")
        return {f"{why[int(external[at])]} '{names[at]}'": int(counts[at]) for at in np.flatnonzero(counts).tolist()}

    def refuse_past_limit(self, rows: Ints) -> None:
        """`rows` holds the record of each shape. Each copy of a block counts as one more."""
        sizes = self.uses * np.bincount(self.owner[rows], minlength=len(self.uses))
        sizes[1:] += self.uses[1:]
        at_most(sizes[MODEL], MOST_SHAPES, SHAPES)
        largest = readable(self._names[1 + int(sizes[1:].argmax())])
        at_most(sizes.sum(), MOST_SHAPES, f"entities, once block '{largest}' is expanded,")

    def expanded(self, work: Linework, layers: Ints) -> Iterator[Linework]:
        """`work` holds the record of each shape, and `layers` the layer of each record."""
        own = work.only(*(self.owner[part.layers] == MODEL for part in work.parts))
        lines, arcs, faces = (part._replace(layers=layers[part.layers]) for part in own.parts)
        yield Linework(lines, arcs, faces, own.sweeps)
        for copies in self._levels(layers):
            parts = [self._copied(part, copies, layers) for part in work.parts]
            yield Linework(parts[0][0], parts[1][0], parts[2][0], work.sweeps[parts[1][1]])

    def _owners(self, inside: Flags) -> Ints:
        records, count = self._records, len(inside)
        opened = np.full(count, NOWHERE)
        opened[self._heads] = [_SPACES.get(name[:12].lower(), at) for at, name in enumerate(self._names[3:], 3)]
        bounds = records.are("BLOCK", "ENDBLK", "SECTION")
        owner = np.where(
            inside & ~bounds, opened[np.maximum.accumulate(np.where(bounds, np.arange(count), 0))], NOWHERE
        )
        entities = np.flatnonzero(records.within("ENTITIES"))
        owner[entities] = np.where(records.number(67, entities), PAPER, MODEL)
        return owner

    def _uses(self) -> Floats:
        count = len(self._names)
        pairs, which = np.unique(self.owner[self._inserts] * count + self._targets, return_inverse=True)
        (holders, held), copies = np.divmod(pairs, count), np.bincount(which, self._grids.prod(axis=1))
        levels = [np.asarray(np.arange(count) == MODEL, float)]
        while len(levels) <= DEEPEST_NESTING + 1 and levels[-1].any():
            levels.append(np.bincount(held, copies * levels[-1][holders], count).clip(max=1e18))
        chain = np.flatnonzero(levels[-1])[:1].tolist()
        for level in levels[-2::-1] * len(chain):  # back from a block that is too deep, by what holds it
            holder = int(holders[(held == chain[-1]) & (level[holders] > 0)][0])
            if holder in chain:
                raise ModelError(f"Block '{readable(self._names[holder])}' holds itself")
            chain.append(holder)
        at_most(len(chain) - 1, DEEPEST_NESTING, "levels of blocks within blocks")
        return np.asarray(sum(levels))

    def _levels(self, layers: Ints) -> Iterator[_Copies]:
        """The copies in model space, then the copies within those, and so on."""
        used = self.uses[self.owner[self._inserts]] > 0
        rows, targets, grids = self._inserts[used], self._targets[used], self._grids[used]
        turns, shifts, steps = self._placements(rows, targets, self._gaps[used])
        outer, counts = None, grids[:, 0] * grids[:, 1]
        while True:
            copy, insert = _held(self.owner[rows], np.array([MODEL]) if outer is None else outer.blocks, len(self.uses))
            if not len(insert):
                return
            cell, rank = expand(counts[insert])
            copy, insert = copy[cell], insert[cell]
            turn, shift, layer = turns.take(insert, axis=0), shifts.take(insert, axis=0), layers[rows[insert]]
            moved = np.flatnonzero(rank)
            for axis, place in enumerate(np.divmod(rank[moved], grids[insert[moved], 1])):
                shift[moved] += place[:, None] * steps[insert[moved], axis]
            if outer is not None:
                around = outer.turns.take(copy, axis=0)
                turn, shift = turn @ around, np.einsum("ni,nij->nj", shift, around) + outer.shifts.take(copy, axis=0)
                layer = np.where(layer == INHERIT, outer.layers[copy], layer)
            yield (outer := _Copies(targets[insert], turn, shift, layer))

    def _placements(self, rows: Ints, targets: Ints, gaps: Floats) -> tuple[Floats, Floats, Floats]:
        """The matrix and the shift of each insert, and its steps (inserts, 2, 3) to the next row and column."""
        records, angle = self._records, np.radians(self._records.number(50, rows))
        scales = np.column_stack([records.number(code, rows, 1) for code in (41, 42, 43)])
        self.flattened = int((scales[:, 2] == 0).sum())  # as LibreCAD writes it
        scales[scales[:, 2] == 0, 2] = 1
        axes, cos, sin = np.zeros((len(rows), 4, 3)), np.cos(angle), np.sin(angle)
        axes[:, 0, 0], axes[:, 0, 1], axes[:, 1, 0], axes[:, 1, 1], axes[:, 2, 2] = cos, sin, -sin, cos, 1
        axes[:, 3] = placed_at(records, rows, 0)
        to_world(axes, normals_of(records, rows))
        turns, bases = axes[:, :3] * scales[:, :, None], records.point(10, self._heads, 0)[targets - 3]
        # An array's spacing turns with the block, and is not scaled.
        return turns, axes[:, 3] - np.einsum("ni,nij->nj", bases, turns), axes[:, 1::-1] * gaps[:, :, None]

    def _copied(self, shapes: Shapes, copies: _Copies, layers: Ints) -> tuple[Shapes, Ints]:
        """Also returns the shape that each is a copy of."""
        copy, shape = _held(self.owner[shapes.layers], copies.blocks, len(self.uses))
        points, own = shapes.points.take(shape, axis=0), layers[shapes.layers[shape]]
        for at in range(0, len(copy), 10_000):
            some, part = copy[at : at + 10_000], points[at : at + 10_000]
            part[:] = part @ copies.turns.take(some, axis=0) + copies.shifts.take(some, axis=0)[:, None]
        return Shapes(points, np.where(own == INHERIT, copies.layers[copy], own)), shape


def _held(owners: Ints, blocks: Ints, count: int) -> tuple[Ints, Ints]:
    """Every pair of a place in `blocks` and a thing that its block owns."""
    sizes = np.bincount(owners, minlength=count)
    place, rank = expand(sizes[blocks])
    return place, np.argsort(owners, kind="stable")[(np.cumsum(sizes) - sizes)[blocks[place]] + rank]
