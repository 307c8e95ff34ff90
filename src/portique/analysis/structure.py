"""The assembled structure: one factorisation, a proof that it is no mechanism, and solves that check themselves."""

from functools import cached_property

import numpy as np
from scipy import sparse

from portique.analysis.factorisation import factorise, scaled
from portique.analysis.footings import Pads
from portique.analysis.loading import Loading
from portique.analysis.mechanism import loose_moment, mechanism
from portique.analysis.members import Members
from portique.analysis.shells import Shells
from portique.analysis.sparse_rows import blocks, joined, rows_of
from portique.analysis.supports import Supports, build_supports
from portique.loads.floors import Floor
from portique.model.arrays import Floats, largest
from portique.model.errors import ModelError
from portique.model.geometry import Geometry
from portique.model.types import Model

ROUNDS = 40  # of refinement; a well-conditioned structure needs one or two
SETTLED = 1e-12  # the residual, over the largest force, at which refinement stops
ACCEPTED = 1e-7  # and above which the answer is refused


class Structure:
    def __init__(
        self,
        model: Model,
        shape: Geometry,
        members: Members,
        shells: Shells,
        floors: list[Floor],
        pads: Pads,
        proven: Supports | None = None,
    ) -> None:
        """`proven` are the supports of a structure that is known to be no mechanism."""
        self.model, self.shape, self.members, self.floors = model, shape, members, floors
        self.shells = shells
        self.supports = supports = proven or build_supports(model, shape, floors, pads, shells.soil)
        size = 6 * len(shape.points)
        freedoms = (6 * shape.ends[:, :, None] + np.arange(6)).reshape(-1, 1, 12)
        # Freedoms -> basic deformations; its transpose takes basic forces to nodal forces.
        parts = [
            (rows_of(members.compatibility(), freedoms, size), blocks(members.stiffness)),
            *shells.matrices(size),
        ]
        strain = sparse.vstack([strain for strain, _ in parts], format="csr") if shells.groups else parts[0][0]
        self.compatibility = strain if supports.plain else strain @ supports.to_global
        self.stiffness = joined([stiffness for _, stiffness in parts])
        self._strain = self.compatibility[:, supports.free]
        self._gather = self._strain.T.tocsr()
        self._spring = supports.spring[supports.free, None]
        matrix = self._assembled()
        self._idle = self._idle_rotations(matrix)
        matrix = matrix + self._idle if self._idle.nnz else matrix
        diagonal = matrix.diagonal()
        if not (diagonal > 0).all():
            raise mechanism(model, shape, self.at_nodes((diagonal <= 0)[:, None] * 1.0)[..., 0])
        # Hinged joints can spin together with the members between them. That is harmless, so they are held lightly.
        stiff_ends = np.bincount(
            np.append(shape.ends[~members.hinged], shells.stiff_nodes()), minlength=len(shape.points)
        )
        self._hinged = (stiff_ends == 0)[supports.free // 6] & (supports.free % 6 >= 3)
        if len(supports.leaders):
            self._hinged &= ~np.isin(supports.free, 6 * supports.leaders + 5)
        self._scale = diagonal[:, None] ** -0.5
        unit = scaled(matrix, self._scale[:, 0])
        if self._hinged.any():
            unit = (unit + sparse.diags_array(1e-10 * self._hinged)).tocsc()
        self._solve = factorise(unit, supports.free // 6)
        if not proven:
            self._refuse_mechanism()

    def _assembled(self) -> sparse.csr_array:
        matrix = self._gather @ (self.stiffness @ self._strain)
        return matrix + sparse.diags_array(self._spring[:, 0]) if self._spring.any() else matrix

    @cached_property
    def matrix(self) -> sparse.csr_array:
        """The stiffness on the unknowns, as it was factorised."""
        return self._assembled() + self._idle + sparse.diags_array(1e-10 * self._hinged / self._scale[:, 0] ** 2)

    @cached_property
    def spread(self) -> sparse.csr_array:
        """The unknowns -> the motion of the nodes, six to each. Its transpose takes loads on nodes to the unknowns."""
        return self.supports.to_global[:, self.supports.free]

    def lengthening(self) -> sparse.csr_array:
        """The motion of the nodes -> how much longer it makes each member."""
        freedoms = (6 * self.shape.ends[:, :, None] + np.arange(6)).reshape(-1, 12)
        return rows_of(self.members.compatibility()[:, 0], freedoms, 6 * len(self.shape.points))

    def inverse(self, loads: Floats) -> Floats:
        """One pass through the factorisation, unchecked: loads on the unknowns (n,) or (n, columns) -> their motion."""
        return np.asarray(self._scale * self._solve(self._scale * loads.reshape(len(loads), -1))).reshape(loads.shape)

    def with_surface_loads(self, loading: Loading) -> Loading:
        """Only a structure with surfaces adds any."""
        return loading

    def solve(self, loads: Floats, imposed: Floats, fixed: Floats) -> tuple[Floats, Floats]:
        """Loads and imposed motion (freedoms, columns), fixed basic forces (6 m, columns) -> motion, basic forces."""
        padding = np.zeros((self.stiffness.shape[0] - len(fixed), fixed.shape[1]))
        motion, forces = self.solve_with_shells(loads, imposed, np.vstack([fixed, padding]))
        return motion, forces[: len(fixed)]

    def solve_with_shells(self, loads: Floats, imposed: Floats, fixed: Floats) -> tuple[Floats, Floats]:
        """As `solve`, with the shells' forces after the members'."""
        free = self.supports.free
        forces = fixed + self.stiffness @ (self.compatibility @ imposed) if imposed.any() else fixed.copy()
        applied, moved = loads[free], np.zeros((len(free), loads.shape[1]))
        residual = applied - self._gather @ forces
        floor = np.maximum(largest(applied), 1e-6 * largest(residual)) + 1e-300
        previous = np.inf
        for _ in range(ROUNDS):
            step = self._scale * self._solve(self._scale * residual)
            moved += step
            # Forces are summed step by step: from the total motion, a stiff link would get only rounding error.
            forces += self.stiffness @ (self._strain @ step)
            residual = applied - self._gather @ forces - self._spring * moved
            size = np.maximum(floor, largest(forces))
            worst = (largest(residual) / size).max(initial=0.0)
            if worst < SETTLED or not worst < 0.9 * previous:
                break
            previous = worst
        if not worst < ACCEPTED:
            raise self._unbalanced(np.nan_to_num(np.abs(residual) / size, nan=1.0))
        motion = imposed.copy()
        motion[free] = moved
        return motion, forces

    def at_nodes(self, unknowns: Floats) -> Floats:
        """(unknowns, columns) -> (nodes, 6, columns)."""
        motion = np.zeros((6 * len(self.shape.points), unknowns.shape[1]))
        motion[self.supports.free] = unknowns
        return np.asarray(self.supports.to_global @ motion).reshape(len(self.shape.points), 6, -1)

    def _idle_rotations(self, matrix: sparse.csr_array) -> sparse.csr_array:
        """Springs on the directions in which a single node turns without straining anything."""
        free, count = self.supports.free, len(self.shape.points)
        unreleased = np.delete(self.shape.ends, np.flatnonzero(self.members.released) // 12, axis=0)
        whole = np.bincount(np.append(unreleased, self.shells.stiff_nodes()), minlength=count)
        turning = np.flatnonzero((free % 6 >= 3) & (whole == 0)[free // 6])
        if not len(turning):
            return sparse.csr_array(matrix.shape)
        nodes, node = np.unique(free[turning] // 6, return_inverse=True)
        axis = free[turning] % 6 - 3
        part = matrix[turning][:, turning].tocoo()
        same = node[part.row] == node[part.col]
        own = np.zeros((len(nodes), 3, 3))
        own[node[part.row[same]], axis[part.row[same]], axis[part.col[same]]] = part.data[same]
        values, vectors = np.linalg.eigh(own)
        largest = np.where(values[:, 2:] > 0, values[:, 2:], 1.0)
        springs = (vectors * (largest * (values <= 1e-13 * largest))[:, None, :]) @ vectors.transpose(0, 2, 1)
        pick = sparse.csr_array((np.ones(len(turning)), (3 * node + axis, turning)), shape=(3 * len(nodes), len(free)))
        return pick.T @ blocks(springs) @ pick

    def _refuse_mechanism(self) -> None:
        """Relax a random motion under no load. A sound structure returns to rest; what remains is a mechanism.

        Unlike a test on pivots, this tells a mechanism from a fine mesh or a stiff link.
        """
        motion = np.random.default_rng(0).standard_normal(self._scale.shape)
        previous = np.inf
        for round_ in range(ROUNDS):
            real = self._scale * motion
            force = self._gather @ (self.stiffness @ (self._strain @ real)) + self._spring * real + self._idle @ real
            motion = motion - self._solve(self._scale * force)
            left = np.abs(motion[~self._hinged]).max(initial=0.0)
            if left < 1e-9:
                return
            if round_ >= 3 and not left < 0.7 * previous:
                break
            previous = left
        mode = np.nan_to_num(self._scale * motion) * ~self._hinged[:, None]
        raise mechanism(self.model, self.shape, self.at_nodes(mode)[..., 0])

    def _unbalanced(self, share: Floats) -> ModelError:
        unknown = int(share.max(axis=1).argmax())
        node, freedom = divmod(int(self.supports.free[unknown]), 6)
        name = list(self.model.nodes)[node]
        if self._hinged[unknown] or self._idle.diagonal()[unknown] > 0:
            return loose_moment(name, freedom)
        cause = "it is nearly unstable, or its stiffnesses are too far apart"
        return ModelError(f"The structure cannot be brought to equilibrium at node '{name}': {cause}", nodes=[name])
