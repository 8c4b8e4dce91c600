"""The design of a frame's steel members: strength, deflection, and all that is assumed or left open."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ifccheck.actions.plan import CATEGORIES
from ifccheck.checks.analysed import Analysed
from ifccheck.checks.deflection import check_deflections, deflection_spans
from ifccheck.checks.remarks import Assumed, Doubt, Effect
from ifccheck.checks.steel.lengths import Lengths, buckling_lengths
from ifccheck.checks.steel.strength import Demand, Strength, check_strength
from ifccheck.checks.steel.table import Steel, is_covered, steel_table, thickest_part
from ifccheck.checks.worst import Worst, highest
from ifccheck.library.materials import Materials
from ifccheck.model.annex import Annex
from ifccheck.model.arrays import Bools, Floats, group_starts
from ifccheck.model.building import Action, Behaviour
from ifccheck.model.material import Family, Material
from ifccheck.model.notes import Assumption, Reason
from ifccheck.model.response import N, Response
from ifccheck.model.section import Fabrication, Section, Shape
from ifccheck.structure.kinds import Kind

_STRUT = ("steel.flexural_buckling_y", "steel.flexural_buckling_z")
_LATERAL = ("steel.lateral_torsional_buckling",)


@dataclass(frozen=True, eq=False)
class SteelDesign:
    analysed: Analysed
    annex: Annex
    materials: Materials

    def _where(self, test: Callable[[Kind, Section], object]) -> Bools:
        structure = self.analysed.structure
        return np.array(
            [bool(test(*pair)) for pair in zip(structure.kinds, structure.sections, strict=True)]
        )[structure.kind]

    @cached_property
    def bars(self) -> Bools:
        """Those that get a utilisation."""
        steel = self._where(lambda kind, _: kind.section and kind.material.family is Family.STEEL)
        return steel & ~self.analysed.unstable

    @cached_property
    def lengths(self) -> Lengths:
        return buckling_lengths(self.analysed.structure, self.analysed.restraints)

    @cached_property
    def _table(self) -> Steel:
        structure = self.analysed.structure
        return steel_table(structure.sections, [kind.material for kind in structure.kinds], self.annex)

    def _strength(self, table: Steel, bars: Bools) -> Strength:
        analysed = self.analysed
        structure = analysed.structure
        category = np.array([kind.settings.importance or CATEGORIES[0] for kind in structure.kinds])[
            structure.kind
        ]
        demands = []
        for each in dict.fromkeys(analysed.plan.ultimate.values()):
            sharing = [name for name, other in analysed.plan.ultimate.items() if other is each]
            names = [combination.name for combination in each.combinations]
            demands.append(Demand(analysed.response, each.factors, names, bars & np.isin(category, sharing)))
        return check_strength(structure, table, self.lengths, demands, self.annex)

    @cached_property
    def strength(self) -> Strength:
        return self._strength(self._table, self.bars)

    @cached_property
    def deflections(self) -> list[Worst]:
        analysed = self.analysed
        structure, actions = analysed.structure, [case.action for case in analysed.cases]
        gravity = np.isin(actions, (Action.PERMANENT, Action.IMPOSED, Action.SNOW)).astype(float)
        divisions = deflection_spans(structure, analysed.restraints, analysed.response, gravity)
        taut = np.array([member.behaviour is Behaviour.TENSION_ONLY for member in structure.members])[
            structure.member
        ]
        permanent = np.isin(actions, (Action.PERMANENT,))
        return list(
            check_deflections(
                structure,
                analysed.response,
                divisions,
                analysed.plan.service,
                permanent,
                self.bars & ~taut,
                self.annex,
            )
        )

    @cached_property
    def utilisation(self) -> Floats:
        """(bars,): in strength."""
        return highest(self.strength.worsts, len(self.bars))

    def share_of_strength(self, response: Response, factors: Floats) -> Floats:
        """(bars,): the utilisation under other forces alone."""
        demand = Demand(response, factors, [""] * factors.shape[1], self.bars)
        found = check_strength(self.analysed.structure, self._table, self.lengths, [demand], self.annex)
        return highest(found.worsts, len(self.bars))

    def doubts(self) -> Iterator[Doubt]:
        def doubt(bars: Bools, code: str, text: str, effect: Effect = Effect.NO_PASS) -> Doubt:
            return Doubt(bars & self.bars, Reason(code, text), effect)

        strength = self.strength
        yield doubt(
            self._where(lambda _, section: not is_covered(section)),
            "section_shape",
            "Only I and hollow sections are checked in full. This shape is checked for single forces and "
            "flexural buckling, with its gross plastic resistance. Check it by other means.",
        )
        yield doubt(
            strength.class_4,
            "class_4",
            "The section is class 4, and is checked as class 3, without effective widths. Choose a "
            "stockier one, or check it by other means.",
        )
        yield doubt(
            strength.shear_buckling,
            "shear_buckling",
            "The web needs a check for shear buckling (6.2.6(6)), which is not made. Check it to EN "
            "1993-1-5, or choose a thicker web.",
        )
        yield doubt(
            strength.torsion,
            "torsion",
            "It carries torsion, which is not checked (6.2.7). Check that by other means, or release the "
            "twist if equilibrium does not need it.",
        )
        yield doubt(
            self._where(lambda kind, section: kind.material.yield_strength(thickest_part(section)) is None),
            "thickness",
            "It is thicker than the table of its grade goes. Add the strength for that thickness to "
            "materials.toml in your mappings.",
        )
        yield doubt(
            self._twisted(),
            "rolled_apart",
            "Its section turns about its axis between restraints, so buckling about y and z cannot be told "
            "apart. Turn its parts alike.",
        )
        yield doubt(
            self._eccentric(),
            "eccentricity",
            "The section lies off the member's axis, and the moment from that may make it fail. Model the "
            "offset in its joints, or centre the profile.",
        )
        yield from self._stronger_grades()

    def _twisted(self) -> Bools:
        axes, spans = self.analysed.structure.frame.axes, self.lengths.z.spans
        cosines = np.abs(np.sum(axes[:, 1:] * axes[spans.first[spans.of_bar], 1:], axis=2)).max(axis=1)
        in_line = np.sum(axes[:, 0] * axes[spans.first[spans.of_bar], 0], axis=1) > 0.99
        turned = (
            in_line & (cosines < 0.95) & self._where(lambda _, section: section.I_y > 1.001 * section.I_z)
        )
        return np.isin(spans.of_bar, spans.of_bar[turned])

    @cached_property
    def _offsets(self) -> Floats:
        """(bars, 2): the most by which each centroid can be off the axis, along y and z."""
        structure = self.analysed.structure
        drawn = np.abs([kind.eccentricity for kind in structure.kinds])[structure.kind]
        point = np.array([member.cardinal_point or 10 for member in structure.members])[structure.member]
        at_edge = np.column_stack(
            [
                np.isin(point, (1, 3, 4, 6, 7, 9, 12, 13, 17, 18)),
                np.isin(point, (1, 2, 3, 7, 8, 9, 11, 14, 16, 19)),
            ]
        )
        halves = np.column_stack([self._table.b, self._table.h])[structure.kind] / 2
        return np.asarray(np.maximum(drawn, at_edge * halves))

    def _eccentric(self) -> Bools:
        analysed, steel = self.analysed, self._table.rows(self.analysed.structure.kind)
        axial = np.abs(analysed.response.end_forces[:, :, N] @ analysed.ultimate_factors).max(
            axis=(1, 2), initial=0.0
        )
        moduli = (steel.f_y * np.concatenate([steel.W_el_z, steel.W_el_y], axis=1))[:, :, 0]
        added = axial * np.sum(self._offsets / moduli, axis=1)
        return np.asarray((added > 0.01) & (self.utilisation + added > 1))

    def _stronger_grades(self) -> Iterator[Doubt]:
        """A member of unknown grade that fails in the lowest is not known to fail, if a higher passes."""
        structure = self.analysed.structure
        sags = highest(self.deflections, len(self.bars)) > 1
        failing = self.bars & (self.utilisation > 1) & self._where(lambda kind, _: not kind.material.graded)

        def whole_elements(bars: Bools) -> Bools:
            return np.isin(self.analysed.element, self.analysed.element[bars])

        undecided = whole_elements(failing) & ~whole_elements(sags)
        for grade in self.materials.stronger_steels():
            if not undecided.any():
                return
            tried = [_regraded(kind.material, grade) for kind in structure.kinds]
            worsts = self._strength(
                steel_table(structure.sections, tried, self.annex), undecided & self.bars
            ).worsts
            cured = undecided & ~whole_elements(highest(worsts, len(self.bars)) > 1)
            text = (
                "The grade is not given. It fails in the lowest, but its strength would do in "
                f"{grade.name}. Set 'grade' in [[members]]."
            )
            yield Doubt(cured, Reason("grade_needed", text), Effect.NO_VERDICT)
            undecided &= ~cured

    def assumptions(self) -> Iterator[Assumed]:
        def assumed(
            bars: Bools, code: str, text: str, key: str | None, checks: tuple[str, ...] = ()
        ) -> Assumed:
            return Assumed(bars & self.bars, Assumption(code, text, key and f"members.{key}"), checks)

        lengths, analysed = self.lengths, self.analysed
        for axis, mode in (("y", lengths.y), ("z", lengths.z)):
            inferred, key = np.isnan(mode.given), f"buckling_length_{axis}_m"
            text = f"The buckling length about {axis} is the distance between the joints that hold it."
            yield assumed(inferred & ~mode.cantilever, f"buckling_length_{axis}", text, key, _STRUT)
            yield assumed(
                inferred & mode.cantilever,
                f"buckling_length_{axis}",
                f"The buckling length about {axis} is twice the length of the cantilever.",
                key,
                _STRUT,
            )
        text = (
            "Supports, and the tied members that frame in, hold it sideways and against twist. Nothing "
            "holds it between them."
        )
        yield assumed(np.isnan(lengths.lateral.given), "ltb_length", text, "ltb_length_m", _LATERAL)
        text = (
            "Its restraints are at unknown places, so the largest moment is taken to act all along each "
            "length between them."
        )
        yield assumed(lengths.lateral.shorter_than(1.0), "ltb_moment", text, None, _LATERAL)
        text = "Loads act on the top flange, and are free to move sideways with it."
        yield assumed(
            self._where(lambda kind, _: not kind.settings.load_height),
            "load_height",
            text,
            "load_height",
            _LATERAL,
        )

        unknown = self._where(lambda _, section: section.fabrication is Fabrication.UNKNOWN)
        yield assumed(
            unknown & self._where(lambda _, section: section.shape is Shape.I),
            "fabrication",
            "It may be rolled or welded, and is taken as welded, which is worse.",
            "fabrication",
        )
        text = "It may be hot finished or cold formed, and is taken as cold formed, which is worse."
        yield assumed(
            unknown & self._where(lambda _, section: section.shape in (Shape.RHS, Shape.CHS)),
            "fabrication",
            text,
            "fabrication",
            _STRUT + _LATERAL,
        )
        if analysed.plan.importance_matters:
            text = "It is of the most important category, А, for K_FI."
            yield assumed(
                self._where(lambda kind, _: not kind.settings.importance), "importance", text, "importance"
            )
        if (default := self._where(lambda kind, _: not kind.settings.deflection_limit) & self.bars).any():
            yield assumed(
                default,
                "deflection_limit",
                _deflection_limits(self.annex),
                "deflection_limit",
                ("deflection.total", "deflection.variable"),
            )
        yield assumed(
            self._offsets.max(axis=1) > 1e-3,
            "eccentricity",
            "The section lies off the member's axis, but is analysed on it.",
            None,
        )
        yield assumed(
            self._stepped(),
            "stepped",
            "Its section changes between restraints. For buckling, the least stiff section is taken "
            "throughout, with the largest forces.",
            None,
            _STRUT + _LATERAL,
        )

    def _stepped(self) -> Bools:
        span, area = self.lengths.z.spans.of_bar, self._table.A[self.analysed.structure.kind]
        starts = group_starts(span)
        return np.asarray(
            (np.maximum.reduceat(area, starts) > 1.001 * np.minimum.reduceat(area, starts))[span]
        )


def _regraded(material: Material, grade: Material) -> Material:
    return grade if material.family is Family.STEEL and not material.graded else material


def _deflection_limits(annex: Annex) -> str:
    ratios, variable = annex.numbers("deflection.total_ratios"), annex.number("deflection.variable_ratio")
    limits = []
    if all(ratios):
        by_span = f" to span/{ratios[-1]:g}, by span," if len(ratios) > 1 else ""
        limits.append(
            f"span/{ratios[0]:g}{by_span} in all, under the {annex.word('deflection.total_combination')} "
            "combination"
        )
    if variable:
        limits.append(f"span/{variable:g} under variable loads")
    chosen = (
        "The annex sets no limit, so deflection"
        if annex.parameter("deflection.variable_ratio").mark == "default"
        else "Deflection"
    )
    return (
        f"{chosen} is limited to {', and '.join(limits) or 'nothing'}. A cantilever's span is twice its "
        "length."
    )
