"""A frame with its loads, combinations and response: all that the checks start from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifccheck.actions.cases import LoadCase
from ifccheck.actions.loading import Loading
from ifccheck.actions.plan import Plan
from ifccheck.analysis.solver import System
from ifccheck.checks.holds import without_soft_holds
from ifccheck.model.arrays import Bools, Floats, Ints
from ifccheck.model.notes import some
from ifccheck.model.response import N, Response
from ifccheck.structure.idealise import Structure
from ifccheck.structure.restraints import Restraints, find_restraints

_NOISE = 1e-9  # a strain


@dataclass(frozen=True, eq=False)
class Analysed:
    structure: Structure
    cases: tuple[LoadCase, ...]
    loading: Loading
    plan: Plan
    system: System
    response: Response

    @cached_property
    def unstable(self) -> Bools:
        """(bars,): part of a mechanism."""
        return np.asarray(self.system.moving | self.response.adrift.any(axis=1))

    @cached_property
    def restraints(self) -> Restraints:
        structure = self.structure
        seeming = find_restraints(structure.frame, structure.run, self.unstable | structure.resting)
        return without_soft_holds(structure, self.system, seeming)

    @cached_property
    def ultimate_factors(self) -> Floats:
        """(cases, combinations): of every ultimate combination."""
        return np.concatenate([each.factors for each in dict.fromkeys(self.plan.ultimate.values())], axis=1)

    @cached_property
    def thrust(self) -> Floats:
        """(bars, combinations): the mean compression in each ultimate combination; negative for tension."""
        ends = self.response.end_forces[:, :, N] @ self.ultimate_factors
        mean = (ends[:, 0] - ends[:, 1]) / 2
        return np.where(np.abs(mean) > _NOISE * self.structure.frame.rigidity[:, :1], mean, 0.0)

    @cached_property
    def compression(self) -> Floats:
        return np.maximum(self.thrust, 0)

    @cached_property
    def element(self) -> Ints:
        """(bars,): the step id of the element that the report shows each under."""
        return np.array([member.shown_as[0].step_id for member in self.structure.members])[
            self.structure.member
        ]

    def named(self, bars: Bools) -> tuple[str, tuple[str, ...]]:
        """The elements of some bars: as a list for a message, and as GlobalIds."""
        members = (self.structure.members[index] for index in np.unique(self.structure.member[bars]))
        elements = list(dict.fromkeys(element for member in members for element in member.shown_as))
        return some(element.label for element in elements), tuple(element.global_id for element in elements)
