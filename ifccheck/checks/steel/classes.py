"""The class of a section under the forces that it carries: 5.5.2."""

import numpy as np

from ifccheck.checks.steel.table import Steel
from ifccheck.eurocode.en1993_1_1_2005.classification import (
    internal_limits,
    outstand_limits,
    part_class,
    plastic_share,
    tube_limits,
)
from ifccheck.eurocode.numbers import Real
from ifccheck.model.arrays import Floats

_STRUT = 0.2  # bending stress over axial stress, below which a member counts as purely compressed
_SLIGHT = 0.04  # the share of its capacity below which compression causes no buckling: 6.3.1.2(4)


def section_class(steel: Steel, N_c: Floats, M_y: Floats, M_z: Floats) -> Floats:
    """N_c is compression, and the moments have no sign.

    A web is classed as it would be if bent to failure.
    """
    return _worst_part(steel, N_c, M_y, M_z, False)


def member_class(steel: Steel, N_c: Floats, M_y: Floats, M_z: Floats, N_cr: Floats) -> Floats:
    """For buckling, from a span's largest forces. Slenderness is not excused by a low stress: 5.5.2(10)."""
    return _worst_part(steel, N_c, M_y, M_z, N_c > _SLIGHT * np.minimum(N_cr, steel.A * steel.f_y))


def _worst_part(steel: Steel, N_c: Floats, M_y: Floats, M_z: Floats, pressed: Real) -> Floats:
    axial, about_y, about_z = N_c / steel.A, M_y / steel.W_el_y, M_z / steel.W_el_z

    def wall(c: Floats, t: Floats, force: Floats, uniform: Floats, bending: Floats, flange: Real) -> Real:
        """An internal part, which is wholly compressed where it acts as a flange or belongs to a strut."""
        whole = np.logical_or(flange, np.logical_and(pressed, bending < _STRUT * uniform))
        alpha = np.where(whole, 1.0, plastic_share(force, c, t, steel.f_y))
        at_yield = np.minimum(2 * uniform / steel.f_y - 1, 1)
        actual = (uniform - bending) / np.maximum(uniform + bending, 1.0)
        psi = np.where(whole, 1.0, np.where(pressed, actual, at_yield))
        return np.where(uniform + bending > 0, part_class(c / t, internal_limits(alpha, psi, steel.f_y)), 1)

    box = steel.box
    outstands = np.where(steel.I_section, part_class(steel.c_f / steel.t_f, outstand_limits(steel.f_y)), 1)
    tubes = part_class(steel.c_w / steel.t_w, tube_limits(steel.f_y))
    worst = np.where(axial + about_y + about_z > 0, np.where(steel.tube, tubes, outstands), 1)

    # Each wall of a box takes half the axial force, and a couple from the moment that makes it a flange.
    force = np.where(box, N_c / 2 + M_z / steel.b, N_c)
    uniform, bending = axial + about_z * box, about_y * steel.c_w / steel.h
    webs = wall(steel.c_w, steel.t_w, force, uniform, bending, box & (about_z > about_y))
    worst = np.maximum(worst, np.where(steel.tube, 1, webs))
    if box.any():
        force, uniform, bending = N_c / 2 + M_y / steel.h, axial + about_y, about_z * steel.c_f / steel.b
        flanges = wall(steel.c_f, steel.t_f, force, uniform, bending, (about_y > 0) & (about_y >= about_z))
        worst = np.maximum(worst, np.where(box, flanges, 1))
    return np.asarray(worst)
