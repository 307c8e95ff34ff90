"""Which freedoms are unknown, which are held and which are on springs."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from portique.analysis.diaphragms import diaphragms
from portique.analysis.footings import Pads
from portique.analysis.sparse_rows import blocks
from portique.loads.floors import Floor
from portique.model.arrays import Flags, Floats, Ints
from portique.model.geometry import Geometry, support_axes
from portique.model.types import ACTIVE, Model

_IN_PLAN = np.array([0, 1, 5])


@dataclass(frozen=True)
class Supports:
    """Freedoms are numbered six to a node. They lie along an inclined support's axes, and at a footing's centre."""

    nodes: Ints  # the row of each node that has a reaction
    fixed: Flags  # (freedoms,)
    spring: Floats  # (freedoms,)
    free: Ints  # the unknowns
    to_global: sparse.csr_array  # (freedoms, freedoms): their motion -> that of the nodes
    to_forces: sparse.csr_array  # forces on them -> forces on the nodes
    leaders: Ints  # the nodes whose ux, uy and rz are those of a whole diaphragm
    pads: Pads

    @cached_property
    def plain(self) -> bool:
        """Whether the freedoms are simply those of the nodes."""
        return bool(self.to_global.nnz == len(self.fixed) and (self.to_global.diagonal() == 1).all())


def build_supports(model: Model, shape: Geometry, floors: list[Floor], pads: Pads, soil: Floats) -> Supports:
    """`soil` is each node's spring along Z from the shells around it."""
    count, active = len(shape.points), np.array(ACTIVE[model.kind])
    fixed, spring = np.zeros((count, 6), dtype=bool), np.zeros((count, 6))
    nodes = np.array([shape.node_index[name] for name in model.supported], dtype=int)
    rows, restraints = nodes[: len(model.supports)], [r for each in model.supports.values() for r in each.restraints]
    fixed[rows] = np.reshape([restraint == "fixed" for restraint in restraints], (-1, 6))
    spring[rows] = np.reshape([0.0 if restraint in (None, "fixed") else restraint for restraint in restraints], (-1, 6))
    turns = np.tile(np.eye(3), (count, 2, 1, 1))
    for row, support in zip(rows, model.supports.values(), strict=True):
        if support.angles:
            turns[row] = support_axes(support.angles).T
    fixed[pads.nodes[:, None], _IN_PLAN], spring[pads.nodes, 2:5] = True, pads.springs
    spring[:, 2] += soil * ~fixed[:, 2]
    turned, unknown = blocks(turns.reshape(-1, 3, 3)), active & ~fixed
    to_global = to_forces = turned
    if len(pads.nodes):
        arms = _entries(
            6 * pads.nodes[:, None] + 2,
            6 * pads.nodes[:, None] + np.array([3, 4]),
            pads.offsets[:, ::-1] * [-1, 1],
            count,
        )
        to_global, to_forces = turned + arms, turned - arms.T.tocsr()
    following, leaders = diaphragms(model, shape, floors, np.bincount(nodes, minlength=count) > 0)
    if len(following):
        unknown[following[:, None], _IN_PLAN] = False
        x, y, _ = (shape.points[following] - shape.points[leaders]).T
        rows, one = 6 * following[:, None], np.ones(len(following))
        ties = _entries(
            rows + np.array([0, 1, 5, 0, 1]),
            6 * leaders[:, None] + np.array([0, 1, 5, 5, 5]),
            np.column_stack([one, one, one, -y, x]),
            count,
        )
        to_global = to_global + ties - _entries(rows + _IN_PLAN, rows + _IN_PLAN, np.ones((len(rows), 3)), count)
    held, elastic = (fixed & active).ravel(), (spring * active).ravel()
    return Supports(nodes, held, elastic, np.flatnonzero(unknown), to_global, to_forces, np.unique(leaders), pads)


def _entries(rows: Ints, columns: Ints, values: Floats, nodes: int) -> sparse.csr_array:
    rows, columns, values = (part.ravel() for part in np.broadcast_arrays(rows, columns, values))
    return sparse.csr_array((values, (rows, columns)), shape=(6 * nodes, 6 * nodes))
