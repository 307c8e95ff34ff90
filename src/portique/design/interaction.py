"""What a section with given bars resists of N, My and Mz together.

My stretches the -z face and Mz the -y face. A `direction` points at the compressed side, from +z towards +y.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from portique.design.check import HOPELESS
from portique.design.polygons import Edges
from portique.design.section import CrossSection, Failure, Steel
from portique.model.arrays import Flags, Floats

TURNS = 40  # directions on the tabulated surface
# Close together where the neutral axis is shallow, since a lightly reinforced section fails there.
_STAGES = np.concatenate([np.linspace(0, 1, 21) ** 1.5, [1.08, 1.18, 1.3, 1.45, 1.7, 2.0]])
_BATCH = 64  # points that meet the surface at once, so that the work stays in the processor's cache


class Capacity(NamedTuple):
    """Design forces at failure, with their strain plane. All NaN where there is none."""

    axial: Floats
    my: Floats
    mz: Floats
    factor: Floats  # ACI's φ, already in the forces
    top_strain: Floats  # at the most compressed point
    curvature: Floats
    direction: Floats

    @property
    def neutral_axis(self) -> Floats:
        """Its depth from the most compressed point."""
        return self.top_strain / self.curvature


class _Facets(NamedTuple):
    weights: Floats  # (3, 3, n): they turn a load into its weights on each triangle's corners
    places: Floats  # (2, 3, n): the turns and stages of the corners


class Interaction:
    def __init__(self, section: CrossSection, bars: Floats) -> None:
        """`bars` is (n, 3): y, z and area."""
        self.section, self.bars = section, np.asarray(bars, dtype=float).reshape(-1, 3)
        steel = self.bars[:, 2].sum()
        self.squash = float(section.squash(steel))
        self.compression_limit = section.cap * self.squash
        self._width, self._height = np.ptp(section.outline, axis=0)
        self._scale = self.squash * np.array([1.0, self._height / 4, self._width / 4])

    def at(self, direction: Floats, stage: Floats) -> Capacity:
        """Points of the failure surface, with no cap on compression."""
        return _unturned(self.section.failure(*self._turned(direction), stage), direction)

    def contour(self, axial: Floats, direction: Floats) -> Capacity:
        """The failure at an axial force, for a given slope of the neutral axis."""
        carried = np.where(-axial <= self.compression_limit, axial, np.nan)
        return _unturned(self.section.balance(*self._turned(direction), carried), direction)

    def estimate(self, axial: Floats, my: Floats, mz: Floats) -> Floats:
        """`utilisation` on the facets of the tabulated surface alone, for choosing bars."""
        loads = self._scaled(axial, my, mz)
        return self._capped(loads, self._meet(loads)[0])

    def utilisation(self, axial: Floats, my: Floats, mz: Floats) -> Floats:
        """Demand over resistance, with all three forces growing together."""
        loads = self._scaled(axial, my, mz)
        return self._capped(loads, self._refined(loads)[0])

    def failure_under(self, axial: Floats, my: Floats, mz: Floats) -> Capacity:
        """The strain plane that each load reaches as it grows, with no cap on compression."""
        _, turn, stage = self._refined(self._scaled(axial, my, mz))
        return self.at(self.direction(turn), stage)

    def direction(self, turn: Floats) -> Floats:
        """Even turns give directions that spread evenly round the surface of an oblong section."""
        return np.asarray(np.arctan2(np.sin(turn) * self._height, np.cos(turn) * self._width))

    def strain(self, state: Capacity, points: Floats) -> Floats:
        """At points (n, 2), for one state. Positive in compression."""
        normal = np.array([np.sin(state.direction[0]), np.cos(state.direction[0])])
        depth = (self.section.outline @ normal).max() - points @ normal
        return np.asarray(state.top_strain[0] - state.curvature[0] * depth)

    def _turned(self, direction: Floats) -> tuple[Edges, Steel]:
        cos, sin = np.cos(direction), np.sin(direction)
        y, z, area = self.bars.T[:, :, None]
        radius = np.sqrt(np.maximum(area, 1e-12) / np.pi)
        return self.section.edges.turned(cos, sin), Steel(y * cos - z * sin, y * sin + z * cos, area, area, radius)

    def _scaled(self, axial: Floats, my: Floats, mz: Floats) -> Floats:
        loads = np.empty((np.broadcast(axial, my, mz).size, 3))
        loads[:, 0], loads[:, 1], loads[:, 2] = axial, my, mz
        return np.asarray(loads / self._scale)

    def _point(self, turn: Floats, stage: Floats) -> Floats:
        return self._scaled(*self.at(self.direction(turn), stage)[:3])

    def _capped(self, loads: Floats, share: Floats) -> Floats:
        """Adding zero clears the sign of a zero; `fmin` takes what is not a number as hopeless."""
        return np.asarray(np.fmin(np.maximum(share, -loads[:, 0] / self.section.cap), HOPELESS) + 0.0)

    @cached_property
    def _facets(self) -> tuple[_Facets, _Facets]:
        """All of them, then the quarter that a load can meet if neither of its moments is negative."""
        first = self.section.stages[0]
        stages = np.concatenate([np.linspace(first, 0, 5)[:-1], _STAGES]) if first < 0 else _STAGES.clip(first)
        turn, stage = np.meshgrid(np.linspace(0, 2 * np.pi, TURNS + 1), stages)
        points = self._point(turn.ravel(), stage.ravel()).reshape(*turn.shape, 3)
        points[0], points[-1], points[:, -1] = points[0, 0], points[-1, 0], points[:, 0]  # so that no ray slips through
        index = np.arange(turn.size).reshape(turn.shape)
        a, b, c, d = (part.ravel() for part in (index[:-1, :-1], index[:-1, 1:], index[1:, 1:], index[1:, :-1]))
        corners = np.hstack([[a, b, c], [a, c, d]])
        p, q, r = points.reshape(-1, 3)[corners]
        normals = np.stack([np.cross(q, r), np.cross(r, p), np.cross(p, q)])
        volume = (normals[0] * p).sum(axis=1)
        solid = np.abs(volume) > 1e-13

        def among(kept: Flags) -> _Facets:
            weights = np.ascontiguousarray((normals[:, kept] / volume[kept, None]).transpose(0, 2, 1))
            return _Facets(weights, np.stack([turn.ravel(), stage.ravel()])[:, corners[:, kept]])

        return among(solid), among(solid & (np.max([p, q, r], axis=0)[:, 1:] > -1e-6).all(axis=1))

    def _meet(self, loads: Floats) -> tuple[Floats, Floats, Floats]:
        """The utilisation, turn and stage at the nearest facet on each load's ray. A ray that meets none fails."""
        weights, places = self._facets[bool((loads[:, 1:] >= 0).all())]
        size = np.linalg.norm(loads, axis=1)
        rays = loads / np.maximum(size, 1e-300)[:, None]
        share, place = np.where(size == 0, 0.0, np.inf), np.ones((2, len(loads)))
        for start in range(0, len(loads), _BATCH):
            parts = rays[start : start + _BATCH] @ weights
            met = (parts.min(axis=0) > -1e-7) & (size[start : start + _BATCH, None] > 0)
            point, facet = np.divmod(np.flatnonzero(met), met.shape[1])
            own = parts[:, point, facet]
            order = np.argsort(own.sum(axis=0))  # the last to be written is the nearest
            point, facet, own = point[order] + start, facet[order], own[:, order]
            share[point] = own.sum(axis=0) * size[point]
            place[:, point] = (places[:, :, facet] * own).sum(axis=1) / own.sum(axis=0)
        return share, place[0], place[1]

    def _refined(self, loads: Floats) -> tuple[Floats, Floats, Floats]:
        """Newton's method from the facet to the surface. Where it does not settle, at a pole, the facet stands."""
        share, turn, stage = self._meet(loads)
        size, (low, high), step = np.linalg.norm(loads, axis=1), self.section.stages, 1e-6
        left = np.flatnonzero((share > 0) & np.isfinite(share))
        t, s = turn[left], stage[left].clip(low, high - step)
        for _ in range(10):
            if not len(left):
                break
            ray = loads[left] / size[left, None]
            point, turned, staged = self._point(np.ravel([t, t + step, t]), np.ravel([s, s, s + step])).reshape(
                3, -1, 3
            )
            reach = (point * ray).sum(axis=1)
            miss = point - reach[:, None] * ray
            # A far root belongs to another fold of the surface than the one that the ray meets first.
            done = (np.linalg.norm(miss, axis=1) < 1e-6 * reach) & (size[left] > 0.9 * share[left] * reach)
            share[left[done]], turn[left[done]], stage[left[done]] = size[left[done]] / reach[done], t[done], s[done]
            across_t, across_s = np.cross(ray, np.array([turned, staged]) - point) / step
            determinant = (across_t * (staged - point)).sum(axis=1) / step
            going = ~done & (np.abs(determinant) > 1e-12)
            move_t, move_s = ((miss * part).sum(axis=1)[going] / determinant[going] for part in (across_s, across_t))
            t, s = t[going] + move_t.clip(-0.1, 0.1), (s[going] - move_s.clip(-0.05, 0.05)).clip(low, high - step)
            left = left[going]
        return share, turn, stage


def _unturned(state: Failure, direction: Floats) -> Capacity:
    cos, sin = np.cos(direction), np.sin(direction)
    my, mz = state.my * cos - state.mz * sin, state.my * sin + state.mz * cos
    return Capacity(state.axial, my, mz, state.factor, state.top_strain, state.curvature, direction)
