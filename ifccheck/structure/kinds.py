"""What each stretch of a member is made of: its section and material, once the settings are applied."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache

from ifccheck.library.materials import Materials
from ifccheck.model.building import Element
from ifccheck.model.errors import InputError, did_you_mean
from ifccheck.model.material import Family, Material, StatedMaterial
from ifccheck.model.notes import Assumption
from ifccheck.model.section import Fabrication, Point, Profile, Section, Shape
from ifccheck.sections.catalogue import Catalogue
from ifccheck.sections.identify import Identified, identify
from ifccheck.settings import MemberSettings

_STEEL_SHAPES = (Shape.I, Shape.RHS, Shape.CHS, Shape.CHANNEL, Shape.ANGLE, Shape.TEE)
_THICKEST_STEEL = 0.08  # m: shapes with thicker walls are as likely to be concrete or timber
_THINNEST_CAST = 0.02
_JOIST_FLANGE = 0.33  # thickness over width; no rolled flange is so stout
_CAST = (Family.CONCRETE, Family.MASONRY)


@dataclass(frozen=True, slots=True, eq=False)
class Kind:
    """Shared by all stretches that are alike."""

    section: Section | None
    material: Material
    settings: MemberSettings
    roll: float  # from the member's y and z to the section's principal axes
    eccentricity: Point  # of the centroid from the member's axis, along those principal axes
    assumptions: tuple[Assumption, ...]
    problem: str | None  # why there is no section
    contradictions: tuple[str, ...]  # of the model, by the settings
    misnamed: str | None  # a designation in a name that the geometry contradicts
    unmatched_section: str | None  # a name that no pattern knows
    unmatched_material: str | None


class Kinds:
    def __init__(self, catalogue: Catalogue, materials: Materials) -> None:
        self._catalogue = catalogue
        self.materials = materials
        self._known: dict[tuple[object, ...], Kind] = {}
        self._identified = cache(materials.identify)
        self._graded_by = cache(materials.graded_by)
        self._family_in = cache(materials.family_in)

    def validate(self, settings: MemberSettings, origin: str) -> None:
        """Raise an error that names `origin` if a grade or a section is not known."""
        if settings.grade and not self.materials.by_grade(settings.grade):
            hint = (
                did_you_mean(settings.grade, self.materials.grades)
                or " Add it to materials.toml in your mappings."
            )
            raise InputError(f"{origin}: the grade '{settings.grade}' is not known.{hint}")
        if settings.section and not self._catalogue.by_name(settings.section):
            hint = did_you_mean(settings.section, (entry.name for entry in self._catalogue.entries))
            raise InputError(
                f"{origin}: the section '{settings.section}' is not known.{hint} See 'ifccheck sections'."
            )

    def of(
        self,
        profile: Profile | None,
        stated: StatedMaterial,
        elements: Sequence[Element],
        settings: MemberSettings,
    ) -> Kind:
        """`elements` are the member and what it stands for; their names may tell what the model does not."""
        labels = tuple(label for element in elements for label in element.labels)
        found = identify(profile or Profile(""), labels, self._catalogue)
        grades = tuple(grade for element in elements for grade in element.grades)
        material = self._graded_by(grades, labels, self._material(stated, found.section, labels))
        name = profile.name if profile else ""
        key = (found, material, settings, name, stated.name)
        if key not in self._known:
            self._known[key] = self._kind(found, material, settings, name, stated.name)
        return self._known[key]

    def of_plate(self, stated: StatedMaterial, element: Element, settings: MemberSettings) -> Kind:
        """A slab or a wall has a material and no section."""
        material = self._graded_by(element.grades, (), self._material(stated, None, element.labels))
        return self._kind(Identified(None), material, settings.model_copy(update={"section": None}), "", "")

    def _material(self, stated: StatedMaterial, section: Section | None, labels: tuple[str, ...]) -> Material:
        material = self._identified(stated, None)
        wall = section.dimensions.tw if section and section.shape in _STEEL_SHAPES else math.inf
        if material.family in _CAST and wall < _THINNEST_CAST:
            text = f"Its material is called '{stated.name}', but so thin a section is taken as steel."
            steel = self._identified(StatedMaterial(), Family.STEEL)
            return replace(
                steel, assumptions=(Assumption("material", text, "members.grade"), *steel.assumptions)
            )
        if material.family is not Family.UNKNOWN:
            return material
        likely = next(
            (each for each in map(self._family_in, labels) if each and each is not Family.SOFT), None
        )
        # A name such as 'under timber deck' does not make a rolled section timber. A timber I-joist is none.
        flange = section.dimensions.tf if section and section.shape is Shape.I else 0.0
        joist = likely is Family.TIMBER and section and flange > _JOIST_FLANGE * section.dimensions.b
        if wall < _THICKEST_STEEL and not joist and likely not in (Family.ALUMINIUM, Family.OTHER):
            likely = Family.STEEL
        return self._identified(stated, likely)

    def _kind(
        self,
        found: Identified,
        material: Material,
        settings: MemberSettings,
        profile_name: str,
        material_name: str,
    ) -> Kind:
        contradictions = []
        section = found.section
        assumptions = [Assumption("section", found.ambiguity, "members.section")] if found.ambiguity else []
        if settings.section and (given := self._catalogue.by_name(settings.section)):
            if section and not _alike(section, given):
                contradictions.append(
                    f"The settings give the section {given.name}, but the model has {section.name}."
                )
            section, assumptions = given, []
        if settings.fabrication and section:
            section = replace(section, fabrication=Fabrication(settings.fabrication))
        unmatched_material = material_name if material_name and not material.graded else None
        if settings.grade and (grade := self.materials.by_grade(settings.grade)):
            other_family = material.family not in (grade.family, Family.UNKNOWN)
            if other_family or (material.graded and material.name != grade.name):
                contradictions.append(
                    f"The settings give the grade {grade.name}, but the model has {material.name}."
                )
            material, unmatched_material = grade, None

        sign = -1 if found.mirrored else 1
        roll = found.angle + sign * (section.principal_angle if section else 0.0)
        centroid = Profile("", offset=section.centroid if section else (0.0, 0.0))
        centroid = centroid.moved(found.mirrored, found.angle, found.offset).moved(angle=-roll)
        return Kind(
            section,
            material,
            settings,
            roll,
            centroid.offset,
            (*assumptions, *material.assumptions),
            None if section else found.problem,
            tuple(contradictions),
            found.conflict,
            profile_name if profile_name and not found.named and not settings.section else None,
            unmatched_material,
        )


def _alike(a: Section, b: Section) -> bool:
    return (
        a.shape is b.shape
        and math.isclose(a.A, b.A, rel_tol=0.03)
        and math.isclose(a.I_y, b.I_y, rel_tol=0.03)
    )
