"""Buckling lengths: between the restraints that the model shows, unless the settings give them."""

from dataclasses import dataclass

import numpy as np

from ifccheck.checks.spans import Spans, spans_between
from ifccheck.model.arrays import Bools, Floats
from ifccheck.structure.idealise import Structure
from ifccheck.structure.restraints import Restraints

_SAME = 0.01  # lengths within this share of each other are the same


@dataclass(frozen=True, eq=False)
class Buckling:
    """For one mode. The arrays are (bars,)."""

    spans: Spans
    given: Floats  # NaN where the settings are silent
    length: Floats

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


def buckling_lengths(structure: Structure, restraints: Restraints) -> Lengths:
    def mode(held: Bools, key: str, cantilever_factor: float) -> Buckling:
        given = np.array([getattr(kind.settings, key) for kind in structure.kinds], dtype=float)[
            structure.kind
        ]
        spans = spans_between(structure, held)
        if key == "ltb_length_m":
            # A length beyond every inferred one says that the members framing in do not hold it.
            longest = np.maximum.reduceat(
                spans.length[spans.of_bar], np.searchsorted(structure.run, np.unique(structure.run))
            )
            overruled = given > (1 + _SAME) * longest[structure.run]
            spans = spans_between(
                structure, held & (~overruled[:, None] | restraints.supported | restraints.broken)
            )
        inferred = (spans.length * np.where(spans.cantilever, cantilever_factor, 1.0))[spans.of_bar]
        return Buckling(spans, given, np.where(np.isnan(given), inferred, given))

    heights = {None: 1.0, "top": 1.0, "shear_centre": 0.0, "bottom": -1.0}
    return Lengths(
        mode(restraints.along_z, "buckling_length_y_m", 2.0),
        mode(restraints.along_y, "buckling_length_z_m", 2.0),
        mode(restraints.twist, "ltb_length_m", 1.0),
        np.array([heights[kind.settings.load_height] for kind in structure.kinds])[structure.kind],
    )
