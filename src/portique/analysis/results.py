"""Results by the name of a case, a combination or a limit state."""

from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Literal, get_args

import numpy as np

from portique.analysis.envelope import LOWER, UPPER, Envelope, over_state, stations_at
from portique.analysis.meshed import mesh_warnings, on_mesh
from portique.analysis.piecewise import FORCES
from portique.analysis.shaken import shaking_cases
from portique.analysis.soil_pressure import footing_warnings
from portique.analysis.solution import Solution
from portique.analysis.storeys import drift_warnings
from portique.model.arrays import Floats
from portique.model.errors import counted
from portique.model.ranges import suggestion
from portique.model.types import LimitState, Model, ShellLoad

if TYPE_CHECKING:
    from portique.analysis.buckling import Buckling
    from portique.analysis.history_results import TimeHistory
    from portique.analysis.modes import Modes
    from portique.analysis.quake import Storeys

# Over every pattern, position and state of shaking; or "steady": every span loaded, and nothing moves or shakes.
Bound = Literal["max", "min", "steady"] | None
SMALL_MOVEMENT = 0.1  # of the model's size: past this, small-displacement theory says nothing


class Results:
    """What `analyse` returns. Rows are in the file's order; a patterned case is on every span; nothing moves.

    `displacements`, `end_forces`, `shell_forces`, `reactions`, `buckling`, `modes`, `history`, `storeys` and
    `warnings` are public. The rest is internal.
    """

    def __init__(self, solution: Solution) -> None:
        self.solution = solution
        self.model: Model = solution.structure.model
        self.shape = solution.structure.shape
        self.floors, self.pads = solution.structure.floors, solution.structure.supports.pads

    def displacements(self, name: str, bound: Bound = None) -> Floats:
        """(nodes, 6): ux, uy, uz in m and rx, ry, rz in radians."""
        return self._of(self.solution.displacements, name, bound)

    def end_forces(self, name: str, bound: Bound = None) -> Floats:
        """(members, 2, 6): N, Vy, Vz in kN and T, My, Mz in kN·m, just inside each end."""
        if self._steady(name, bound):
            return self.solution.end_forces(self.weights(name))
        x = self.shape.length[:, None] * [0.0, 1.0]
        ends = stations_at(self.solution, np.arange(len(x)).repeat(2), x.ravel())
        bounds = np.stack([self.envelope(name).at(force, ends) for force in FORCES], axis=-1)
        return np.asarray(bounds[UPPER if bound == "max" else LOWER].reshape(-1, 2, 6))

    def shell_forces(self, name: str, bound: Bound = None) -> Floats:
        """(shells, 8): nx, ny, nxy in kN/m, mx, my, mxy in kN·m/m and vx, vy in kN/m, at each centre."""
        return self._of(self.solution.shell_forces, name, bound)

    def reactions(self, name: str, bound: Bound = None) -> Floats:
        """(supports and then footings, 6): fx, fy, fz in kN and mx, my, mz in kN·m, applied to the structure."""
        return self._of(self.solution.reactions, name, bound)

    def storeys(self, name: str) -> dict[str, "Storeys"]:
        """Of an earthquake case, along "X" and "Y": its base shear, and each storey's figures."""
        from portique.analysis.quake import quakes

        found = {quake.name: quake for quake in quakes(self.solution)}
        if name not in found:
            raise KeyError(f"No earthquake case is named '{name}'{suggestion(name, found)}")
        return dict(found[name].storeys)

    def shakes(self, name: str) -> bool:
        return any(map(self._factors(name).get, self._shaking))

    @cached_property
    def _shaking(self) -> list[str]:
        return shaking_cases(self.model)

    def _steady(self, name: str, bound: Bound) -> bool:
        if bound not in ("max", "min", "steady", None):
            raise ValueError(f"bound is 'max', 'min' or 'steady', not {bound!r}")
        if bound is None and self.shakes(name):
            raise ValueError(f"'{name}' shakes both ways, so it has no one value: ask for bound='max' or 'min'")
        return bound not in ("max", "min")

    def _of(self, values: Floats, name: str, bound: Bound) -> Floats:
        if self._steady(name, bound):
            rows = values.reshape(len(values) * values.shape[1], values.shape[2])  # one product, not one for each row
            return np.asarray(rows @ self.weights(name)).reshape(values.shape[:2])
        return np.asarray(self.envelope(name).bounds(values)[UPPER if bound == "max" else LOWER])

    def buckling(self, name: str, count: int = 6) -> "Buckling":
        """The lowest `count` factors by which the loads of a case or a combination would buckle the structure."""
        from portique.analysis.buckling import buckling

        return buckling(self, name, count)

    def modes(self, count: int | None = None) -> "Modes":
        """The lowest natural modes: `count` of them, or as many as the model's `vibration` asks for."""
        from portique.analysis.modes import modes_of

        return modes_of(self.solution.structure, count=count)

    def history(self, name: str) -> "TimeHistory":
        """The results through time of a case that is a time history."""
        from portique.analysis.history_results import TimeHistory

        return TimeHistory(self.solution, name)

    @property
    def names(self) -> list[str]:
        return [*self.model.cases, *self.model.combinations]

    def weights(self, name: str) -> Floats:
        """The factor on each load column."""
        if name not in self.model.combinations and name not in self.model.actions:
            raise KeyError(f"No case or combination is named '{name}'{suggestion(name, self.names)}")
        return self.solution.weights_of(name)

    def is_patterned(self, name: str) -> bool:
        return any(self.model.cases[case].pattern for case in self._factors(name) if case in self.model.cases)

    def moves(self, name: str) -> bool:
        return any(action not in self.model.cases for action in self._factors(name))

    def _factors(self, name: str) -> Mapping[str, float]:
        return self.model.combinations[name].factors if name in self.model.combinations else {name: 1.0}

    def envelope(self, name: str, patterned: bool = True) -> Envelope:
        whole = (name,), self.weights(name)[None]
        return Envelope(self.solution, *(self.solution.rows([name]) if patterned else whole), patterned)

    def limit_state(self, state: LimitState) -> Envelope | None:
        """Over all the combinations of a limit state, if it has any."""
        return found if (found := over_state(self.solution, state)).names else None

    def warnings(self) -> list[str]:
        return list(self._warnings)

    @cached_property
    def _warnings(self) -> list[str]:
        return [
            *self._large_movement(),
            *(self.solution.nonlinear.notes if self.solution.nonlinear else ()),
            *(text for each in self.solution.loading.shakes.values() for text in each.warnings),
            *self._uplift(),
            *drift_warnings(self.solution),
            *footing_warnings(self.solution),
            *self._shell_warnings(),
            *mesh_warnings(self.solution),
        ]

    def _uplift(self) -> list[str]:
        """A bearing holds nothing down, though the analysis lets it."""
        warnings, model = [], self.model
        for state in get_args(LimitState) if model.deck or model.moving else ():
            if envelope := self.limit_state(state):
                least = envelope.bounds(self.solution.reactions[: len(model.supports), 2])[LOWER].tolist()
                if lifting := [node for node, force in zip(model.supports, least, strict=True) if force < -0.05]:
                    where = counted("support", lifting)
                    warnings.append(f"Uplift of up to {-min(least):.1f} kN at {where} in the {state} combinations")
        return warnings

    def _shell_warnings(self) -> list[str]:
        names, warnings = list(self.model.shells), []
        if poor := [names[row] for row in self.solution.structure.shells.badly_shaped()]:
            warnings.append(f"The mesh is badly shaped (sharp, long or twisted) at {counted('shell', poor)}")
        for name, case in self.model.cases.items():
            if case.pattern and any(isinstance(load, ShellLoad) for load in case.loads):
                warnings.append(f"The loads of case '{name}' on shells are present or absent all together, not by span")
        return warnings

    def _large_movement(self) -> list[str]:
        names = self.names if self.solution.nonlinear else list(self.model.cases)
        cases, fine = np.array([self.weights(name) for name in names]), on_mesh(self.solution)
        travel = np.abs(fine.displacements[:, :3] @ cases.T).max(axis=1) if cases.size else np.zeros((1, 1))
        node, case = np.unravel_index(travel.argmax(), travel.shape)
        if travel[node, case] <= SMALL_MOVEMENT * self.shape.size:
            return []
        name = list(fine.structure.model.nodes)[node]
        noun = "case" if names[case] in self.model.cases else "combination"
        place = f"Node '{name}' moves {travel[node, case]:.3g} m in {noun} '{names[case]}'"
        theory = "small-displacement" if self.solution.nonlinear else "linear"
        return [f"{place}, too far for a {theory} analysis to hold: check the units, the supports and the hinges"]
