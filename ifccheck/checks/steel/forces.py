"""The design forces of a batch, at fixed stations and wherever a force peaks."""

from dataclasses import dataclass

import numpy as np

from ifccheck.checks.batch import Batch
from ifccheck.checks.polynomials import STATIONS, evaluate, peak
from ifccheck.checks.steel.table import Steel
from ifccheck.model.arrays import Floats
from ifccheck.model.response import MY, MZ, VY, VZ, N, T

_NOISE = 1e-6  # of the section's resistance: forces below this are rounding errors
FIXED = slice(len(STATIONS))  # the stations that are the same in every combination


@dataclass(frozen=True, eq=False)
class Forces:
    polynomials: Floats  # (powers, 6, pieces, combinations)
    x: Floats  # (pieces, combinations, stations), from the start of the piece
    values: Floats  # (6, pieces, combinations, stations)


def design_forces(batch: Batch, steel: Steel) -> Forces:
    polynomials = batch.combined(batch.response.forces)
    length = batch.length[:, :, 0]
    areas_and_moduli = [steel.A, steel.A_v_y, steel.A_v_z, steel.W_t, steel.W_pl_y, steel.W_pl_z]
    capacity = (steel.f_y * np.stack(areas_and_moduli))[..., 0]
    terms_at_end = np.abs(polynomials) * length ** np.arange(4)[:, None, None, None]
    polynomials *= terms_at_end > 1e-3 * _NOISE * capacity
    ratios = polynomials / capacity

    curved = np.any(polynomials[2:], axis=(0, 2, 3))
    peaking = [ratios[:, force] for force in (N, VY, VZ, T, MY, MZ) if curved[force]]
    if (curved[MY] or curved[MZ]) and polynomials[:, MZ].any():
        peaking += [ratios[:, MY] + ratios[:, MZ], ratios[:, MY] - ratios[:, MZ]]
    fixed = np.broadcast_to(STATIONS * batch.length, (*polynomials.shape[2:], len(STATIONS)))
    x = np.concatenate([fixed, *(peak(each, length)[..., None] for each in peaking)], axis=-1)
    values = evaluate(polynomials, x)
    values *= np.abs(values) > _NOISE * capacity[..., None]
    return Forces(polynomials, x, values)
