"""What the steel checks need to know of each kind of bar, as one table."""

from collections.abc import Sequence
from dataclasses import astuple, dataclass, fields
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ifccheck.eurocode.en1993_1_1_2005 import buckling
from ifccheck.model.annex import Annex
from ifccheck.model.arrays import Ints
from ifccheck.model.material import Family, Material
from ifccheck.model.section import Fabrication, Section, Shape

Column = NDArray[Any]
_STAND_IN = (
    235e6  # the yield strength of a bar that is not steel: it shares a run with steel, and is not reported
)
_NO_LIMIT = 1e-9  # the slenderness of a part that a section does not have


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
    A_w: Column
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
    return section.shape in (Shape.RHS, Shape.CHS) or (section.shape is Shape.I and section.I_y > section.I_z)


def thickest_part(section: Section) -> float:
    sizes = section.dimensions
    return max(sizes.tw, sizes.tf) or min(sizes.h, sizes.b, 3 * section.I_t**0.5 / section.A**0.5)


def steel_table(sections: Sequence[Section], materials: Sequence[Material], annex: Annex) -> Steel:
    rows = [_row(section, material, annex) for section, material in zip(sections, materials, strict=True)]
    return Steel(**{each.name: np.array([row[each.name] for row in rows]) for each in fields(Steel)})


def _row(section: Section, material: Material, annex: Annex) -> dict[str, float]:
    shape, h, b, t_w, t_f, r, *_ = astuple(section.dimensions)
    is_steel = material.family is Family.STEEL
    f_y = (material.yield_strength(thickest_part(section)) or material.f_y[-1][1]) if is_steel else _STAND_IN
    covered = is_steel and is_covered(section)
    row = {
        name: getattr(section, name) for name in ("A", "I_y", "I_z", "I_t", "I_w", "W_t", "A_v_y", "A_v_z")
    }
    row |= {name: getattr(section, name) for name in ("W_el_y", "W_el_z", "W_pl_y", "W_pl_z")}
    row |= {
        "f_y": f_y,
        "E": material.E,
        "G": material.G,
        "h": h,
        "b": b,
        "t_w": t_w or 1.0,
        "t_f": t_f or 1.0,
    }
    row |= {
        "I_section": covered and shape is Shape.I,
        "box": covered and shape is Shape.RHS,
        "tube": covered and shape is Shape.CHS,
    }

    if row["I_section"]:
        h_w = h - 2 * t_f
        A_w = h_w * t_w
        row |= {"c_w": h_w - 2 * r, "c_f": (b - t_w) / 2 - r, "W_w_y": A_w * h_w / 4, "W_w_z": A_w * t_w / 4}
        if section.fabrication is not Fabrication.ROLLED:
            row["A_v_z"] = A_w
        row["A_v_z"] = max(row["A_v_z"], annex.number("steel.eta") * A_w)
    elif row["box"]:
        h_w, A_w = h - 2 * t_f, section.A_v_z
        corners = 3 if r else 2  # walls' thicknesses that are not flat
        row |= {"c_w": h - corners * t_f, "c_f": b - corners * t_w}
        row |= {"W_w_y": A_w * (h - t_f) / 4, "W_w_z": min(A_w * (b - t_w) / 2, section.W_pl_z)}
    else:
        h_w, A_w = _NO_LIMIT, section.A / 2
        row |= {
            "c_w": h if row["tube"] else _NO_LIMIT,
            "c_f": _NO_LIMIT,
            "W_w_y": section.W_pl_y / 2,
            "W_w_z": section.W_pl_z / 2,
        }
    row |= {"h_w": h_w, "A_w": A_w, "a_w": 1 - 2 * b * t_f / section.A, "a_f": 1 - 2 * h * t_w / section.A}

    curve_y, curve_z = _curves(section, s460=material.name == "S460")
    row |= {"alpha_y": buckling.IMPERFECTION[curve_y], "alpha_z": buckling.IMPERFECTION[curve_z]}
    twists = row["I_section"] or (row["box"] and h > b)
    return row | (
        _ltb(section, annex)
        if twists
        else {"alpha_LT": 0.0, "rolled_method": False, "lambda_LT_0": 0.2, "beta": 1.0}
    )


def _curves(section: Section, s460: bool) -> tuple[str, str]:
    sizes, made = section.dimensions, section.fabrication
    if sizes.shape is Shape.I and made is Fabrication.ROLLED:
        return buckling.rolled_I_curves(sizes.h, sizes.b, sizes.tf, s460)
    if sizes.shape is Shape.I:
        return buckling.welded_I_curves(sizes.tf)
    if sizes.shape in (Shape.RHS, Shape.CHS):
        curve = buckling.hollow_curve(made in (Fabrication.HOT_FINISHED, Fabrication.ROLLED), s460)
        return curve, curve
    return ("b", "b") if sizes.shape is Shape.ANGLE else ("c", "c")


def _ltb(section: Section, annex: Annex) -> dict[str, float]:
    sizes, made = section.dimensions, section.fabrication
    if sizes.shape is Shape.I:
        kind = "rolled" if made is Fabrication.ROLLED else "welded"
    else:
        kind = "hot_finished" if made in (Fabrication.HOT_FINISHED, Fabrication.ROLLED) else "cold_formed"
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
