"""What the loads along a member do to it as a simple beam, and the basic forces that then hold its ends still.

Only the (member, column) pairs that carry a load are kept.
"""

from dataclasses import dataclass

import numpy as np

from portique.analysis.loading import Loading
from portique.analysis.members import PLANES, SIGN, Members
from portique.analysis.piecewise import CHANNELS, CURVATURE, FORCES, INTENSITY, JUMP, RISE, STRAIN, March, Segments, cut
from portique.model.arrays import Floats, Ints, expand
from portique.model.geometry import TOLERANCE


@dataclass(frozen=True)
class SpanLoads:
    segments: Segments
    compliance: Floats  # (segments, 6)
    # One row for each segment of each pair.
    row_segment: Ints
    row_column: Ints
    channels: Floats  # (CHANNELS, rows)
    # One row for each pair.
    member: Ints
    column: Ints
    outside: Floats  # (pairs, 2, 6) the simple beam's forces at its two ends, beyond any point load there
    inside: Floats  # (pairs, 2, 6) the same just inside
    deformation: Floats  # (pairs, 6) its basic deformations
    fixed: Floats  # (pairs, 6)


def span_loads(members: Members, loading: Loading) -> SpanLoads:
    lines, points, thermal = loading.lines, loading.points, loading.thermal
    count = max(1, len(loading.columns))
    cut_members = np.concatenate([lines.member.repeat(2), points.row, np.arange(len(members.length)).repeat(2)])
    cuts = np.concatenate([lines.extent.ravel(), points.values[:, 0], members.flexible.ravel()])
    segments = cut(members.length, cut_members, cuts)
    middle, zone = segments.start + segments.length / 2, members.flexible[segments.member]
    bends = (middle > zone[:, 0]) & (middle < zone[:, 1])
    compliance = members.compliance[segments.member]
    compliance[:, [1, 2, 4, 5]] *= bends[:, None]

    keys = [lines.member * count + lines.column, *(table.row * count + table.column for table in (points, thermal))]
    pairs, pair_of = np.unique(np.concatenate(keys), return_inverse=True)
    line_pair, point_pair, thermal_pair = np.split(pair_of, np.cumsum([len(keys[0]), len(keys[1])]))
    member, column = np.divmod(pairs, count)
    row_segment, owner = segments.of(member)
    first_row = np.searchsorted(owner, np.arange(len(pairs)))
    shift = first_row - segments.first[member]  # from a segment to its row in a pair

    channels = np.zeros((CHANNELS, len(owner)))
    _spread(channels, segments, loading, shift[line_pair])
    jumps, last_jump = -SIGN * points.values[:, 1:], np.zeros((len(pairs), 6))
    at_end = points.values[:, 0] >= members.length[points.row] - TOLERANCE / 2
    np.add.at(last_jump, point_pair[at_end], jumps[at_end])
    rows = segments.find(points.row, points.values[:, 0]) + shift[point_pair]
    np.add.at(channels[JUMP : JUMP + 6].T, rows[~at_end], jumps[~at_end])
    strains = np.zeros((len(pairs), 2))
    np.add.at(strains, thermal_pair, thermal.values)
    channels[STRAIN], channels[CURVATURE] = strains[owner, 0], strains[owner, 1] * bends[row_segment]

    march = March(
        owner, segments.length[row_segment], compliance[row_segment], lambda row: channels[row, :, None], lambda _: 0.0
    )
    outside, deformation = _simple_beam(march, last_jump, members.length[member], members.flexibility[member])
    inside = outside + np.stack([channels[JUMP : JUMP + 6, first_row].T, -last_jump], axis=1)
    fixed = _fixed_forces(members, member, outside, deformation)
    return SpanLoads(
        segments, compliance, row_segment, column[owner], channels, member, column, outside, inside, deformation, fixed
    )


def _spread(channels: Floats, segments: Segments, loading: Loading, shift: Ints) -> None:
    _, member, extent, intensity = loading.lines
    first, last = segments.find(member, extent[:, 0]), segments.find(member, extent[:, 1], before=True)
    load, rank = expand(np.maximum(last - first + 1, 0))
    segment = first[load] + rank
    slope = ((intensity[:, 1] - intensity[:, 0]) / np.maximum(np.diff(extent), TOLERANCE))[load]
    at_start = intensity[load, 0] + slope * (segments.start[segment] - extent[load, 0])[:, None]
    for channel, values in ((INTENSITY, at_start), (RISE, slope * segments.length[segment, None])):
        for axis in range(3):
            channels[channel + axis] = np.bincount(segment + shift[load], values[:, axis], channels.shape[1])


def _simple_beam(march: March, last_jump: Floats, length: Floats, flexibility: Floats) -> tuple[Floats, Floats]:
    """The march starts from rest, as from a free end; the shear that clears the far moment makes it a simple beam."""
    outside = np.zeros((len(length), 2, 6))
    outside[:, 1] = np.hstack([march.at_end(force) for force in FORCES]) + last_jump
    deformation = np.zeros((len(length), 6))
    deformation[:, :2] = np.hstack([march.at_end("dx"), march.at_end("twist")])
    for (shear, moment, basic), axis in zip(PLANES, "zy", strict=True):
        chord, far_moment = march.at_end("d" + axis) / length[:, None], outside[:, 1, moment, None].copy()
        turns = np.hstack([chord, march.at_end("slope_" + axis) - chord])
        deformation[:, basic] = turns - flexibility[:, basic, basic.stop - 1] * far_moment
        outside[:, :, shear] -= far_moment / length[:, None]
        outside[:, 1, moment] = 0.0
    return outside, deformation


def _fixed_forces(members: Members, member: Ints, outside: Floats, deformation: Floats) -> Floats:
    forces, gap = np.zeros_like(deformation), deformation
    if members.released.any():
        released = members.released[member]
        spilled = (outside * released).sum(axis=1)  # what the simple beam passes through a release
        forces[:, :2] = -spilled[:, [0, 3]]
        for shear, moment, basic in PLANES:
            rise = -spilled[:, shear, None] * members.length[member, None]
            forces[:, basic] = rise * np.where(released[:, 1, moment, None], [-1.0, 0.0], [0.0, 1.0])
        gap = deformation + np.einsum("pij,pj->pi", members.flexibility[member], forces)
    return np.asarray(forces - np.einsum("pij,pj->pi", members.stiffness[member], gap))
