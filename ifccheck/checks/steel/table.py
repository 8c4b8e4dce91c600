"""What the steel checks need to know of each kind of bar, as one table."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ifccheck.eurocode.en1993_1_1_2005 import buckling
from ifccheck.model.annex import Annex
from ifccheck.model.arrays import Ints
from ifccheck.model.material import Family, Material
from ifccheck.model.section import Fabrication, Section, Shape

Column = NDArray[Any]
_STAND_IN = 235e6  # the f_y of a bar that is not steel: it shares a run with steel, and is not reported
_NO_PART = 1e-9  # the width of a part that a section does not have
_PROPERTIES = (
    "A",
    "I_y",
    "I_z",
    "I_t",
    "I_w",
    "W_t",
    "W_el_y",
    "W_el_z",
    "W_pl_y",
    "W_pl_z",
    "A_v_y",
    "A_v_z",
)
_HOT = (Fabrication.HOT_FINISHED, Fabrication.ROLLED)


@dataclass(frozen=True, eq=False)
class Steel:
    """A row for each kind of bar, or after `rows` for each piece, shaped to broadcast against a batch."""

    I_section: Column  # these three are all False for a shape that has no full check
    box: Column
    tube: Column
    f_y: Column
    E: Column
    G: Column
    h: Column
    b: Column
    A: Column
    I_y: Column
    I_z: Column
    I_t: Column
    I_w: Column
    W_t: Column
    W_el_y: Column
    W_el_z: Column
    W_pl_y: Column
    W_pl_z: Column
    A_v_y: Column
    A_v_z: Column
    # The walls that lie along z, and their shares of the plastic moduli. The rest is flange.
    t_w: Column
    c_w: Column
    h_w: Column
    A_w: Column  # the area that high shear along z takes from the axial resistance
    W_w_y: Column
    W_w_z: Column
    t_f: Column
    c_f: Column
    a_w: Column  # of 6.2.9.1(5)
    a_f: Column
    alpha_y: Column
    alpha_z: Column
    alpha_LT: Column
    rolled_method: Column  # 6.3.2.3 rather than 6.3.2.2
    lambda_LT_0: Column
    beta: Column

    def rows(self, kind: Ints) -> Self:
        return type(self)(*(getattr(self, each.name)[kind, None, None] for each in fields(self)))

    @property
    def covered(self) -> Column:
        return self.I_section | self.box | self.tube

    @property
    def can_twist(self) -> Column:
        """Whether lateral-torsional buckling is checked: 6.3.2.1(2)."""
        return self.I_section | (self.box & (self.I_y > 1.001 * self.I_z))


def is_covered(section: Section) -> bool:
    """Whether every check that the shape needs is built."""
    I_section = section.shape is Shape.I and section.I_y > section.I_z
    return section.parts == 1 and (I_section or section.shape in (Shape.RHS, Shape.CHS))


def thickest_part(section: Section) -> float:
    sizes = section.dimensions
    return max(sizes.tw, sizes.tf) or min(sizes.h, sizes.b, 3 * section.I_t**0.5 / section.A**0.5)


def steel_table(sections: Sequence[Section], materials: Sequence[Material], annex: Annex) -> Steel:
    rows = [_row(section, material, annex) for section, material in zip(sections, materials, strict=True)]
    return Steel(**{each.name: np.array([row[each.name] for row in rows]) for each in fields(Steel)})


def _row(section: Section, material: Material, annex: Annex) -> dict[str, float]:
    sizes, is_steel = section.dimensions, material.family is Family.STEEL
    f_y = (material.yield_strength(thickest_part(section)) or material.f_y[-1][1]) if is_steel else _STAND_IN
    shape = section.shape if is_steel and is_covered(section) else Shape.GENERAL
    curve_y, curve_z = _curves(section, s460=material.name == "S460")
    row = {name: getattr(section, name) for name in _PROPERTIES} | {
        "I_section": shape is Shape.I, "box": shape is Shape.RHS, "tube": shape is Shape.CHS,
        "f_y": f_y, "E": material.E, "G": material.G,
        "h": sizes.h, "b": sizes.b, "t_w": sizes.tw or 1.0, "t_f": sizes.tf or 1.0,
        "a_w": 1 - 2 * sizes.b * sizes.tf / section.A, "a_f": 1 - 2 * sizes.h * sizes.tw / section.A,
        "alpha_y": buckling.IMPERFECTION[curve_y], "alpha_z": buckling.IMPERFECTION[curve_z],
        "alpha_LT": 0.0, "rolled_method": False, "lambda_LT_0": 0.2, "beta": 1.0,
    }  # fmt: skip
    if shape is Shape.I:
        return row | _walls_of_I(section, annex.number("steel.eta")) | _ltb(section, annex)
    if shape is Shape.RHS:
        return row | _walls_of_box(section) | (_ltb(section, annex) if sizes.h > sizes.b else {})
    # Shear takes the same share from all of a tube, so any division into web and flange serves.
    return row | {
        "c_w": sizes.h if shape is Shape.CHS else _NO_PART, "c_f": _NO_PART, "h_w": _NO_PART,
        "A_w": section.A / 2, "W_w_y": section.W_pl_y / 2, "W_w_z": section.W_pl_z / 2,
    }  # fmt: skip


def _walls_of_I(section: Section, eta: float) -> dict[str, float]:
    sizes = section.dimensions
    h_w = sizes.h - 2 * sizes.tf
    web = h_w * sizes.tw
    sheared = section.A_v_z if section.fabrication is Fabrication.ROLLED else web
    return {
        "h_w": h_w, "c_w": h_w - 2 * sizes.r, "c_f": (sizes.b - sizes.tw) / 2 - sizes.r,
        "A_w": sheared, "A_v_z": max(sheared, eta * web),
        "W_w_y": web * h_w / 4, "W_w_z": web * sizes.tw / 4,
    }  # fmt: skip


def _walls_of_box(section: Section) -> dict[str, float]:
    sizes, webs = section.dimensions, section.A_v_z
    corners = 3 if sizes.r else 2  # the thicknesses of each wall that are not flat
    return {
        "h_w": sizes.h - 2 * sizes.tf, "c_w": sizes.h - corners * sizes.tf,
        "c_f": sizes.b - corners * sizes.tw, "A_w": webs, "W_w_y": webs * (sizes.h - sizes.tf) / 4,
        "W_w_z": min(webs * (sizes.b - sizes.tw) / 2, section.W_pl_z),
    }  # fmt: skip


def _curves(section: Section, s460: bool) -> tuple[str, str]:
    sizes, made = section.dimensions, section.fabrication
    if sizes.shape is Shape.I and made is Fabrication.ROLLED:
        return buckling.rolled_I_curves(sizes.h, sizes.b, sizes.tf, s460)
    if sizes.shape is Shape.I:
        return buckling.welded_I_curves(sizes.tf)
    if sizes.shape in (Shape.RHS, Shape.CHS):
        curve = buckling.hollow_curve(made in _HOT, s460)
        return curve, curve
    return ("b", "b") if sizes.shape is Shape.ANGLE else ("c", "c")


def _ltb(section: Section, annex: Annex) -> dict[str, float]:
    sizes, made = section.dimensions, section.fabrication
    if sizes.shape is Shape.I:
        kind = "rolled" if made is Fabrication.ROLLED else "welded"
    else:
        kind = "hot_finished" if made in _HOT else "cold_formed"
    band = sum(sizes.h / sizes.b > limit + 1e-9 for limit in (2, 3.1))
    curve = annex.words(f"steel.ltb_curves_{kind}")[band]
    rolled_method = curve != "general"
    if not rolled_method:
        curve = (
            buckling.general_ltb_curve(sizes.h, sizes.b, kind == "rolled") if sizes.shape is Shape.I else "d"
        )
    suffix = "_welded" if kind == "welded" else ""
    return {
        "alpha_LT": buckling.IMPERFECTION[curve],
        "rolled_method": rolled_method,
        "lambda_LT_0": annex.number(f"steel.lambda_LT_0{suffix}"),
        "beta": annex.number(f"steel.beta{suffix}") if rolled_method else 1.0,
    }
