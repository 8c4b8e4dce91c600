"""The utilisations of a frame's steel bars, in strength and deflection."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifccheck.actions.combinations import CombinationSet
from ifccheck.actions.plan import CATEGORIES
from ifccheck.checks.analysed import Analysed
from ifccheck.checks.deflection import check_deflections
from ifccheck.checks.steel.lengths import Lengths, buckling_lengths
from ifccheck.checks.steel.strength import Demand, Strength, check_strength
from ifccheck.checks.steel.table import Steel, steel_table
from ifccheck.checks.worst import Worst, highest
from ifccheck.library.materials import Materials
from ifccheck.model.annex import Annex
from ifccheck.model.arrays import Bools, Floats
from ifccheck.model.building import Behaviour
from ifccheck.model.frame import nodal_loads
from ifccheck.model.material import Family, Material
from ifccheck.model.response import Response
from ifccheck.model.section import Section
from ifccheck.structure.kinds import Kind


@dataclass(frozen=True, eq=False)
class Utilisations:
    """The arrays that it takes and gives are (bars,)."""

    analysed: Analysed
    annex: Annex
    materials: Materials

    def where(self, test: Callable[[Kind, Section], object]) -> Bools:
        structure = self.analysed.structure
        pairs = zip(structure.kinds, structure.sections, strict=True)
        return np.array([bool(test(*pair)) for pair in pairs])[structure.kind]

    def whole_elements(self, bars: Bools) -> Bools:
        return np.isin(self.analysed.element, self.analysed.element[bars])

    @cached_property
    def bars(self) -> Bools:
        """Those that get a utilisation."""
        steel = self.where(lambda kind, _: kind.section and kind.material.family is Family.STEEL)
        return steel & ~self.analysed.unstable

    @cached_property
    def lengths(self) -> Lengths:
        return buckling_lengths(self.analysed.structure, self.analysed.restraints)

    @cached_property
    def table(self) -> Steel:
        structure = self.analysed.structure
        return steel_table(structure.sections, [kind.material for kind in structure.kinds], self.annex)

    @cached_property
    def strength(self) -> Strength:
        return self._strength(self.table, self._demands(self.bars))

    @cached_property
    def deflections(self) -> list[Worst]:
        structure = self.analysed.structure
        taut = structure.behaving(Behaviour.TENSION_ONLY)
        return list(check_deflections(self.analysed, self.bars & ~taut, self.annex))

    @cached_property
    def utilisation(self) -> Floats:
        """In strength."""
        return highest(self.strength.worsts, len(self.bars))

    @cached_property
    def sags(self) -> Bools:
        """Beyond a limit on deflection."""
        return highest(self.deflections, len(self.bars)) > 1

    @cached_property
    def overloaded(self) -> Bools:
        """All bars of the elements in which any check exceeds 1."""
        return self.whole_elements((self.utilisation > 1) | self.sags)

    @cached_property
    def offsets(self) -> Floats:
        """(bars, 2): the most by which each centroid can be off the axis, along y and z."""
        structure = self.analysed.structure
        drawn = np.abs([kind.eccentricity for kind in structure.kinds])[structure.kind]
        point = np.array([member.cardinal_point or 0 for member in structure.members])[structure.member]
        at_side = np.isin(point, (1, 3, 4, 6, 7, 9, 12, 13, 17, 18))  # of IfcCardinalPointReference
        at_face = np.isin(point, (1, 2, 3, 7, 8, 9, 11, 14, 16, 19))
        halves = np.column_stack([self.table.b, self.table.h])[structure.kind] / 2
        return np.asarray(np.maximum(drawn, np.column_stack([at_side, at_face]) * halves))

    def share_of_strength(self, response: Response, factors: Floats) -> Floats:
        """The utilisation under other forces alone."""
        demand = Demand(response, factors, [""] * factors.shape[1], self.bars)
        return highest(self._strength(self.table, [demand]).worsts, len(self.bars))

    def utilisation_with(self, forces: Floats, mixtures: Floats, bars: Bools) -> Floats:
        """The utilisation of some bars when nodal forces join every ultimate combination.

        `forces` is (nodes, patterns, 3). Each column of `mixtures` holds one set of factors for the patterns.
        """
        loads = self.analysed.loading.all
        as_further_cases = nodal_loads(np.pad(forces, ((0, 0), (loads.cases, 0), (0, 0))))
        response = self.analysed.system.solve(loads + as_further_cases)
        demands = []
        for combinations, chosen in self._by_importance(bars):
            given = combinations.factors
            factors = np.vstack(
                [np.repeat(given, mixtures.shape[1], axis=1), np.tile(mixtures, given.shape[1])]
            )
            demands.append(Demand(response, factors, [""] * factors.shape[1], chosen))
        return highest(self._strength(self.table, demands).worsts, len(self.bars))

    def strength_in(self, grade: Material, bars: Bools) -> Strength:
        """The strength of some bars, if all steel of unknown grade is of this one."""
        structure = self.analysed.structure
        materials = [
            grade if kind.material.family is Family.STEEL and not kind.material.graded else kind.material
            for kind in structure.kinds
        ]
        return self._strength(steel_table(structure.sections, materials, self.annex), self._demands(bars))

    def _strength(self, table: Steel, demands: Sequence[Demand]) -> Strength:
        return check_strength(self.analysed.structure, table, self.lengths, demands, self.annex)

    def _demands(self, bars: Bools) -> list[Demand]:
        return [
            Demand(self.analysed.response, each.factors, [one.name for one in each.combinations], chosen)
            for each, chosen in self._by_importance(bars)
        ]

    def _by_importance(self, bars: Bools) -> Iterator[tuple[CombinationSet, Bools]]:
        """Each set of ultimate combinations, with those of the bars whose K_FI it holds."""
        structure, sets = self.analysed.structure, self.analysed.plan.ultimate
        category = np.array([kind.settings.importance or CATEGORIES[0] for kind in structure.kinds])
        for each in dict.fromkeys(sets.values()):
            sharing = [name for name, other in sets.items() if other is each]
            yield each, bars & np.isin(category, sharing)[structure.kind]
