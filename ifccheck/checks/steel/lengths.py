"""Buckling lengths: between the restraints that the model shows, unless the settings give them."""

from dataclasses import dataclass

import numpy as np

from ifccheck.checks.spans import Spans, largest_in_group, spans_between
from ifccheck.model.arrays import Bools, Floats, dot
from ifccheck.model.frame import Frame
from ifccheck.structure.idealise import Structure
from ifccheck.structure.meetings import IN_LINE
from ifccheck.structure.restraints import Restraints

_SAME = 0.01  # lengths within this share of each other are the same
_HALF_ARCH = 1.25  # the buckling length of half a three-hinged arch over its own; theory gives up to 1.16
_HEIGHTS = {None: 1.0, "top": 1.0, "shear_centre": 0.0, "bottom": -1.0}


@dataclass(frozen=True, eq=False)
class Buckling:
    """For one mode. The arrays are (bars,)."""

    spans: Spans
    given: Floats  # NaN where the settings are silent
    length: Floats
    stepped: Bools  # the section changes within the span
    curved: Bools  # or kinked

    @property
    def span_length(self) -> Floats:
        return self.spans.length[self.spans.of_bar]

    @property
    def cantilever(self) -> Bools:
        return self.spans.cantilever[self.spans.of_bar]

    def shorter_than(self, share: float) -> Bools:
        """Whether the length is below this share of the span, and so implies restraints at unknown places."""
        return np.asarray(self.length < (share - _SAME) * self.span_length)

    @property
    def sways(self) -> Bools:
        return np.asarray(self.cantilever | (self.length > (1 + _SAME) * self.span_length))


@dataclass(frozen=True, eq=False)
class Lengths:
    y: Buckling  # about y, so moving along z
    z: Buckling
    lateral: Buckling  # lateral-torsional; a length of 0 is held throughout
    load_height: Floats  # (bars,): 1 on top, 0 at the shear centre, -1 at the bottom

    @property
    def stepped(self) -> Bools:
        return self.y.stepped | self.z.stepped | self.lateral.stepped

    @property
    def torsional(self) -> Floats:
        """(bars,): L_T. What holds a member sideways at a set length is not known to stop it twisting."""
        lateral = self.lateral
        against_twist = lateral.length * np.where(lateral.cantilever, 2.0, 1.0)
        is_set = lateral.given > 0
        return np.where(is_set, against_twist, np.maximum(against_twist, self.z.length))


def buckling_lengths(structure: Structure, restraints: Restraints) -> Lengths:
    frame, settings = structure.frame, [kind.settings for kind in structure.kinds]
    L_y, L_z, L_LT = np.array(
        [(each.buckling_length_y_m, each.buckling_length_z_m, each.ltb_length_m) for each in settings],
        dtype=float,
    )[structure.kind].T
    return Lengths(
        _flexural(frame, spans_between(structure, restraints.along_z), L_y),
        _flexural(frame, spans_between(structure, restraints.along_y), L_z),
        _lateral(structure, restraints, L_LT),
        np.array([_HEIGHTS[each.load_height] for each in settings])[structure.kind],
    )


def _flexural(frame: Frame, spans: Spans, given: Floats) -> Buckling:
    crown = (np.bincount(frame.ends.ravel()) == 2) & ~frame.supported
    crown &= np.isin(np.arange(len(crown)), frame.ends[frame.hinged])
    half_arch = _curved(frame, spans) & crown[spans.at_ends(frame.ends)].any(axis=1)[spans.of_bar]
    factor = np.select([spans.cantilever[spans.of_bar], half_arch], [2.0, _HALF_ARCH], 1.0)
    return _mode(frame, spans, given, factor)


def _lateral(structure: Structure, restraints: Restraints, given: Floats) -> Buckling:
    """A given length beyond every inferred one says that the members framing in do not hold it."""
    inferred = spans_between(structure, restraints.twist)
    overruled = given > (1 + _SAME) * largest_in_group(inferred.length[inferred.of_bar], structure.run)
    held = restraints.twist & (~overruled[:, None] | restraints.supported | restraints.broken)
    return _mode(structure.frame, spans_between(structure, held), given, 1.0)


def _mode(frame: Frame, spans: Spans, given: Floats, factor: Floats | float) -> Buckling:
    length = np.where(np.isnan(given), factor * spans.length[spans.of_bar], given)
    changed = np.abs(frame.rigidity / frame.rigidity[spans.first[spans.of_bar]] - 1).max(axis=1) > 1e-3
    return Buckling(spans, given, length, spans.any(changed), _curved(frame, spans))


def _curved(frame: Frame, spans: Spans) -> Bools:
    along = frame.axes[:, 0]
    return spans.any(dot(along, along[spans.first[spans.of_bar]]) < IN_LINE)
