"""Tells a material's family and grade from what a file says of it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from pydantic import PositiveFloat, model_validator

from ifccheck.library.files import Mappings
from ifccheck.library.forms import Form, Patterns, matches, overlaid
from ifccheck.library.strengths import GRADE_SETTING, cubes_in, plausible, weakest, with_stated_yield
from ifccheck.model.material import Family, Material, StatedMaterial
from ifccheck.model.notes import Assumption

Bands = tuple[tuple[PositiveFloat, PositiveFloat], ...]

_LATIN = str.maketrans("АВЕКМНОРСТХаекорсх_", "ABEKMHOPCTXaekopcx ")
# A bare S355 in a member's name could be its mark. After a section, or before a quality, it is a grade.
_GRADE_IN_NAME = re.compile(
    r"\d\d[\d.,xX*]*[ /:_-]+[SС] ?\d{3}(?!\d)|[SС] ?\d{3} ?(J[R02]|K2|[NM]L?\b)"
    r"|\bC\d\d/\d\d\b|\bGL ?\d\d[ch]\b"
)
_CONCRETE_RANGE = (5e6, 100e6)


class _Family(Form):
    patterns: Patterns
    lowest_grade: str | None = None
    E_GPa: PositiveFloat
    E_range_GPa: tuple[float, float]
    E_over_G: PositiveFloat
    density_kg_m3: PositiveFloat
    density_range_kg_m3: tuple[float, float]
    expansion_per_K: float


class _Grade(Form):
    family: Family
    patterns: Patterns = ()
    ambiguous: bool = False
    E_GPa: PositiveFloat | None = None
    f_c_MPa: PositiveFloat | None = None
    f_y: Bands = ()
    f_y_product: Bands = ()
    caveat: str = ""
    product_caveat: str = ""

    @model_validator(mode="after")
    def _steel_has_strength(self) -> Self:
        if self.family is Family.STEEL and not self.f_y:
            raise ValueError("a grade of steel needs f_y")
        return self


class _Table(Form):
    families: dict[Family, _Family]
    grades: dict[str, _Grade]


@dataclass(frozen=True)
class Materials:
    table: _Table
    product_strengths: bool  # take f_y from the product standard, not from Table 3.1

    @property
    def grades(self) -> list[str]:
        return list(self.table.grades)

    def by_grade(self, text: str) -> Material | None:
        """The grade that a user typed."""
        name = text if text in self.table.grades else self._grade_in([text], sure=True)
        return self._graded(name) if name else None

    def stronger_steels(self) -> list[Material]:
        """The grades of EN 1993-1-1 above the lowest, rising."""
        steels = [name for name, grade in self.table.grades.items() if grade.f_y_product]
        return sorted(map(self._graded, steels), key=lambda steel: steel.f_y[0][1])[1:]

    def family_in(self, *texts: str) -> Family | None:
        """The family that the first telling text names.

        Beside another family, a soft material is a coating or a filler, except as in 'STEEL/NEOPRENE'.
        """
        for text in texts:
            if self._families_in(text.rpartition("/")[2]) == [Family.SOFT] and not self._grade_in([text]):
                return Family.SOFT
            if named := self._families_in(text):
                return next((family for family in named if family is not Family.SOFT), None)
        return None

    def identify(self, stated: StatedMaterial, likely: Family | None) -> Material:
        """The material, with every plausible property of the file in place of the table's.

        `likely` is the family that the member's shape or name suggests. It counts where the material is mute.
        """
        found = [self._identify_one(each, None) for each in (stated, *stated.others)] if stated.others else []
        bearing = [each for each in found if each.family not in (Family.UNKNOWN, Family.SOFT)]
        if not bearing:
            return self._identify_one(stated, likely)
        families = [each.family for each in bearing]
        # Steel beside concrete may be its reinforcement.
        family = Family.CONCRETE if Family.CONCRETE in families else families[0]
        return weakest([each for each in bearing if each.family is family])

    def _identify_one(self, stated: StatedMaterial, likely: Family | None) -> Material:
        own = self._grade_in([stated.name])
        known = (
            self.family_in(stated.name)
            or (self.table.grades[own].family if own else self.family_in(*stated.hints))
            or self._family_by_properties(stated)
        )
        texts, sure = [stated.name, *stated.hints], (known or likely) is Family.TIMBER
        first = self._grade_in(texts, known, sure)
        family = self.table.grades[first].family if first else known or likely or Family.UNKNOWN
        grades = [self._grade_in([text], family, sure) for text in texts]
        if family is Family.CONCRETE:
            grades.append(
                self._concrete_class(stated.f_c if first else (*stated.f_c, *cubes_in(stated.name)))
            )
        graded = [self._graded(grade) for grade in grades if grade]
        material = weakest(graded) if graded else self._ungraded(family, stated.name)
        if family is Family.STEEL:
            material = with_stated_yield(material, stated)

        entry = self.table.families[family]
        E = plausible(stated.E, *(1e9 * limit for limit in entry.E_range_GPa)) or material.E
        ordinary_G = E / entry.E_over_G
        return replace(
            material,
            E=E,
            G=plausible(stated.G, 0.9 * ordinary_G, 1.03 * ordinary_G) or ordinary_G,
            density=plausible(stated.density, *entry.density_range_kg_m3) or material.density,
            expansion=plausible(stated.expansion, 3e-6, 3e-5) or material.expansion,
        )

    def graded_by(self, properties: Sequence[str], names: Sequence[str], material: Material) -> Material:
        """The material, with the grade of a member's properties or names if it has none or a stronger one."""
        known = None if material.family is Family.UNKNOWN else material.family
        telling = [*properties, *filter(_GRADE_IN_NAME.search, names)]
        grades = [self._grade_in([text], known, sure=bool(known)) for text in telling]
        told = [self._graded(grade) for grade in grades if grade]
        if not told:
            return material
        graded = weakest([each for each in told if each.family is told[0].family])
        if material.graded:
            return weakest([material, graded]) if material.family is Family.STEEL else material
        text = f"The material has no grade. {graded.name} is taken from the member's names or properties."
        return replace(graded, assumptions=(Assumption("grade", text, GRADE_SETTING), *graded.assumptions))

    def _families_in(self, text: str) -> list[Family]:
        spaced = text.replace("_", " ")
        return [family for family, entry in self.table.families.items() if matches(entry.patterns, spaced)]

    def _grade_in(self, texts: Sequence[str], family: Family | None = None, sure: bool = False) -> str | None:
        """The first grade that a text names. It must be of `family`, where that is known."""
        for text in texts:
            spellings = (text.replace("_", " "), text.translate(_LATIN))
            for name, grade in self.table.grades.items():
                fits = family in (None, grade.family) and (sure or not grade.ambiguous)
                if fits and matches(grade.patterns, *spellings):
                    return name
        return None

    def _family_by_properties(self, stated: StatedMaterial) -> Family | None:
        for family in (Family.STEEL, Family.ALUMINIUM, Family.CONCRETE, Family.TIMBER):
            entry = self.table.families[family]
            stiff = plausible(stated.E[:1], *(1e9 * limit for limit in entry.E_range_GPa))
            heavy = plausible(stated.density[:1], *entry.density_range_kg_m3)
            if stiff and (heavy or not stated.density):
                return family
        return None

    def _concrete_class(self, readings: Sequence[float]) -> str | None:
        """The highest class that a stated strength reaches, or else the lowest of all."""
        strength = plausible(readings, *_CONCRETE_RANGE)
        if strength is None:
            return None
        classes = [(grade.f_c_MPa, name) for name, grade in self.table.grades.items() if grade.f_c_MPa]
        return max((each for each in classes if each[0] * 1e6 <= 1.001 * strength), default=min(classes))[1]

    def _graded(self, name: str) -> Material:
        grade = self.table.grades[name]
        entry = self.table.families[grade.family]
        product = self.product_strengths and grade.f_y_product
        caveat = grade.caveat or (grade.product_caveat if product else "")
        E = 1e9 * (grade.E_GPa or entry.E_GPa)
        return Material(
            name,
            grade.family,
            E,
            E / entry.E_over_G,
            entry.density_kg_m3,
            entry.expansion_per_K,
            tuple(sorted((1e-3 * t, 1e6 * f_y) for t, f_y in product or grade.f_y)),
            assumptions=(Assumption("grade_values", f"{name} is used. {caveat}"),) if caveat else (),
        )

    def _ungraded(self, family: Family, stated_name: str) -> Material:
        entry = self.table.families[family]
        if entry.lowest_grade in self.table.grades:
            text = f"The grade of {family} is not known, and is taken as {entry.lowest_grade}."
            lowest = self._graded(entry.lowest_grade)
            return replace(
                lowest,
                graded=False,
                assumptions=(Assumption("grade", text, GRADE_SETTING), *lowest.assumptions),
            )
        E = 1e9 * entry.E_GPa
        name = "" if family is Family.UNKNOWN else stated_name or family.value
        return Material(
            name, family, E, E / entry.E_over_G, entry.density_kg_m3, entry.expansion_per_K, graded=False
        )


def load_materials(mappings: Mappings, product_strengths: bool) -> Materials:
    return Materials(overlaid(_Table, mappings.find("materials.toml")), product_strengths)
