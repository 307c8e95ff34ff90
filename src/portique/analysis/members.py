"""Every member at once, by its six basic forces: N, T, My at each end and Mz at each end.

Basic forces are in equilibrium whatever their values, so a stiff link or a fine mesh cannot leak force.
"""

from dataclasses import dataclass

import numpy as np

from portique.model.arrays import Flags, Floats, Ints
from portique.model.errors import ModelError
from portique.model.geometry import Geometry
from portique.model.sections import properties
from portique.model.types import ACTIVE, FREEDOMS, Material, Model, Section

# The force on a face whose normal is +x, in local axes, is SIGN * (N, Vy, Vz, T, My, Mz).
SIGN = np.array([1.0, -1.0, -1.0, 1.0, -1.0, 1.0])
# Each plane of bending: its shear, its moment (both as indices of the six) and its two basic forces.
PLANES = ((2, 4, slice(2, 4)), (1, 5, slice(4, 6)))


@dataclass(frozen=True)
class Members:
    length: Floats  # (m,)
    flexible: Floats  # (m, 2) where the rigid zones end
    compliance: Floats  # (m, 6) strain per unit of N, Vy, Vz, T, My, Mz
    weight: Floats  # (m,) kN/m
    released: Flags  # (m, 2, 6)
    hinged: Flags  # (m, 2) ends that pass no bending
    flexibility: Floats  # (m, 6, 6)
    stiffness: Floats  # (m, 6, 6) with the releases
    to_local: Floats  # (m, 2, 6, 6) a node's motion -> the motion of the member's end

    def compatibility(self) -> Floats:
        """(m, 6, 12): the motion of the two nodes -> basic deformations."""
        # With the members last, each step runs along all of them.
        motion, strains = self.to_local.transpose(2, 1, 3, 0), np.empty((6, 2, 6, len(self.length)))
        sense = np.array([-1.0, 1.0])[:, None, None]
        for row, freedom in ((0, 0), (1, 3)):
            np.multiply(sense, motion[freedom], out=strains[row])
        for shear, moment, basic in PLANES:
            chord = np.multiply(sense / self.length, motion[shear], out=strains[basic.start])
            np.negative(chord, out=strains[basic.stop - 1])
            for end, strain in enumerate(strains[basic]):
                strain[end] += SIGN[moment] * sense[end] * motion[moment, end]
        return strains.reshape(6, 12, -1).transpose(2, 0, 1)


def build_members(model: Model, shape: Geometry) -> Members:
    members = list(model.members.values())
    kinds: dict[tuple[str, str], int] = {}
    kind = np.array([kinds.setdefault((member.section, member.material), len(kinds)) for member in members], dtype=int)
    shear = model.options.shear_deformation
    table = np.array([_per_metre(model.sections[s], model.materials[m], shear) for s, m in kinds]).reshape(-1, 7)[kind]
    flexible = np.column_stack([np.zeros(len(members)), shape.length])
    released = np.zeros((len(members), 2, 6), dtype=bool)
    for row, member in enumerate(members):
        if member.rigid:
            flexible[row] += member.rigid.start, -member.rigid.end
        if member.releases:
            for end, freedoms in enumerate((member.releases.start, member.releases.end)):
                released[row, end, [FREEDOMS.index(freedom) for freedom in freedoms]] = True
        if member.truss:
            released[row, :, 3:] = True
    active = np.array(ACTIVE[model.kind], dtype=float).reshape(2, 3)
    moves = (np.abs(shape.axes).reshape(-1, 3) @ active.T > 1e-9).reshape(-1, 3, 2).swapaxes(1, 2).reshape(-1, 1, 6)
    released &= moves
    slack = released | ~moves
    hinged = slack[:, :, 4] & slack[:, :, 5]
    if released.any():
        _refuse_loose(model, released)
    flexibility = _flexibility(shape.length, flexible, table[:, :6])
    stiffness = _stiffness(flexibility, released)
    return Members(
        shape.length, flexible, table[:, :6], table[:, 6], released, hinged, flexibility, stiffness, _to_local(shape)
    )


def cut_members(whole: Members, owner: Ints, start: Floats, shape: Geometry) -> Members:
    """Pieces of members, in order along each: `shape` is theirs. Releases and rigid zones stay at the outer ends."""
    outer = np.column_stack([np.diff(owner, prepend=-1), np.diff(owner, append=-1)]) != 0
    released = whole.released[owner] & outer[..., None]
    # With no torque along it, the inside of a member must not be able to spin as one.
    released[whole.released[owner, :, 3].all(axis=1), :, 3] = True
    flexible = (whole.flexible[owner] - start[:, None]).clip(0, shape.length[:, None])
    compliance = whole.compliance[owner]
    flexibility = _flexibility(shape.length, flexible, compliance)
    hinged, stiffness = whole.hinged[owner] & outer, _stiffness(flexibility, released)
    return Members(
        shape.length,
        flexible,
        compliance,
        whole.weight[owner],
        released,
        hinged,
        flexibility,
        stiffness,
        _to_local(shape),
    )


def start_motion(members: Members, rows: Ints, ends: Floats, strain: Floats) -> Floats:
    """The motion of the ends (rows, 2, 6, columns) and the basic strains -> the state (rows, 6, columns) at x = 0.

    Across a release it follows from the other end and the member's strain.
    """
    free, length = members.released[rows][..., None], members.length[rows, None]
    start = ends[:, 0].copy()
    start[:, 0] = np.where(free[:, 0, 0], ends[:, 1, 0] - strain[:, 0], start[:, 0])
    for shear, moment, basic in PLANES:
        (near, far), (w1, w2) = strain[:, basic].swapaxes(0, 1), ends[:, :, shear].swapaxes(0, 1)
        turns = SIGN[moment] * ends[:, :, moment]
        guided = np.where(free[:, 0, moment], turns[:, 1] - near - far, turns[:, 0])
        start[:, moment] = np.where(free[:, :, shear].any(axis=1), guided, (w2 - w1) / length - near)
        start[:, shear] = np.where(free[:, 0, shear], w2 - (start[:, moment] + near) * length, w1)
    return np.asarray(start)


def _per_metre(section: Section, material: Material, shear_deformation: bool) -> list[float]:
    """Six compliances and the weight. Validation has shown that a missing property is never strained."""
    gross, cracked = properties(section), section.stiffness
    e, g = material.E, material.shear_modulus
    shears = [1 / (g * area) if area and shear_deformation else 0.0 for area in (gross.Asy, gross.Asz)]
    return [
        1 / (e * (gross.A or 1.0) * cracked.A),
        *shears,
        1 / (g * (gross.J or 1.0) * cracked.J),
        1 / (e * (gross.Iy or 1.0) * cracked.Iy),
        1 / (e * (gross.Iz or 1.0) * cracked.Iz),
        (gross.A or 0.0) * material.unit_weight,
    ]


def _refuse_loose(model: Model, released: Flags) -> None:
    loose = (released[:, 0, :3] & released[:, 1, :3]).any(axis=1)
    for shear, moment, _ in PLANES:
        loose |= released[:, :, shear].any(axis=1) & released[:, :, moment].all(axis=1)
    for row in np.flatnonzero(loose)[:1]:
        name = list(model.members)[row]
        raise ModelError(f"Member '{name}' is unstable: its releases let it slide or swing freely", members=[name])


def _flexibility(length: Floats, flexible: Floats, compliance: Floats) -> Floats:
    flexibility = np.zeros((len(length), 6, 6))
    flexibility[:, 0, 0], flexibility[:, 1, 1] = length * compliance[:, 0], length * compliance[:, 3]
    a, b = (flexible / length[:, None]).T
    near, far = ((1 - a) ** 3 - (1 - b) ** 3) / 3, (b**3 - a**3) / 3
    across = (b**2 - a**2) / 2 - far
    for shear, moment, basic in PLANES:
        bending, shearing = length * compliance[:, moment], (b - a) / length * compliance[:, shear]
        f = flexibility[:, basic, basic]
        f[:, 0, 0], f[:, 1, 1] = near * bending + shearing, far * bending + shearing
        f[:, 0, 1] = f[:, 1, 0] = across * bending - shearing
    return flexibility


def _stiffness(flexibility: Floats, released: Flags) -> Floats:
    """The inverse of the flexibility over the basic forces that the releases allow, with exact zeros elsewhere."""
    stiffness, either = np.zeros(flexibility.shape), released[:, 0] | released[:, 1]
    for basic_force, freedom in ((0, 0), (1, 3)):
        held = ~either[:, freedom]
        stiffness[:, basic_force, basic_force] = held / flexibility[:, basic_force, basic_force]
    for shear, moment, basic in PLANES:
        f, k = flexibility[:, basic, basic], stiffness[:, basic, basic]
        near, across, far = f[:, 0, 0], f[:, 0, 1], f[:, 1, 1]
        determinant = near * far - across**2
        k[:, 0, 0], k[:, 1, 1] = far / determinant, near / determinant
        k[:, 0, 1] = k[:, 1, 0] = -across / determinant
        if len(rows := np.flatnonzero(either[:, shear] | either[:, moment])):
            single = released[rows][:, :, [shear, moment]].sum(axis=(1, 2))[:, None] == 1
            allowed = np.where(single, ~released[rows, :, moment], 1.0)
            outer = allowed[:, :, None] * allowed[:, None, :]
            k[rows] = outer / (outer * f[rows]).sum(axis=(1, 2), keepdims=True) * single[:, None]
    return stiffness


def _to_local(shape: Geometry) -> Floats:
    to_local = np.zeros((len(shape.length), 2, 6, 6))
    to_local[:, :, :3, :3] = to_local[:, :, 3:, 3:] = shape.axes[:, None]
    if shape.arms.any():
        to_local[:, :, :3, 3:] = np.cross(shape.arms[:, :, None, :], shape.axes[:, None])
    return to_local
