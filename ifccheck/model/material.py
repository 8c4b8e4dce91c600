"""Materials: as a file states them, and as they are designed."""

from dataclasses import dataclass
from enum import StrEnum

from ifccheck.model.notes import Assumption


class Family(StrEnum):
    STEEL = "steel"
    CONCRETE = "concrete"
    TIMBER = "timber"
    MASONRY = "masonry"
    ALUMINIUM = "aluminium"
    OTHER = "other"  # a material that bears load, but under none of the standards above
    SOFT = "soft"  # rubber, insulation and the like
    UNKNOWN = "unknown"


@dataclass(frozen=True, slots=True)
class StatedMaterial:
    """Each property holds its possible readings in SI, the likeliest first, since units are often unsure."""

    name: str = ""
    hints: tuple[str, ...] = ()  # other texts that may tell the family or grade
    E: tuple[float, ...] = ()
    G: tuple[float, ...] = ()
    density: tuple[float, ...] = ()
    expansion: tuple[float, ...] = ()
    f_y: tuple[float, ...] = ()
    f_c: tuple[float, ...] = ()
    others: tuple["StatedMaterial", ...] = ()  # the rest of its list or set of constituents


@dataclass(frozen=True, slots=True)
class Material:
    name: str  # the canonical grade, such as S355
    family: Family
    E: float
    G: float
    density: float
    expansion: float
    f_y: tuple[tuple[float, float], ...] = ()  # of steel: (up to this thickness, yield strength), rising
    graded: bool = True  # False where the family's lowest grade stands in for an unknown one
    assumptions: tuple[Assumption, ...] = ()

    def yield_strength(self, thickness: float) -> float | None:
        """None beyond the thickest band of the grade."""
        return next((f_y for up_to, f_y in self.f_y if thickness <= up_to + 1e-6), None)
