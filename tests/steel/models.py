"""Small steel structures, loaded with design values: one permanent case with a factor of 1, and no weight."""

from itertools import pairwise

import numpy as np

from ifccheck.model.section import Dimensions, Shape
from ifccheck.sections.properties import section_from
from sample_models import builder
from sample_models.builder import FORK, HINGE, ROLLER, i_section, shape
from tests.support import IPE300, check_of, checked, codes

E, G = 210e9, 81e9
ALL = "IfcStructuralCurveMember"
LTB = "steel.lateral_torsional_buckling"
FOOT = (True, True, True, False, False, True)  # of a pinned column
HEAD = (True, True, False, False, False, True)
PROP = (False, True, True, False, False, False)
PINS = (HINGE, HINGE)

IPE200 = i_section("IPE200", 200, 100, 5.6, 8.5, 12)
IPE500 = i_section("IPE500", 500, 200, 10.2, 16, 21)
HEA300 = i_section("HEA300", 290, 300, 8.5, 14, 27)
HEB300 = i_section("HEB300", 300, 300, 11, 19, 27)


def box(h, b, t):
    """With the corners of a hot-finished section."""
    sizes = {"XDim": b, "YDim": h, "WallThickness": t, "InnerFilletRadius": t, "OuterFilletRadius": 1.5 * t}
    return shape("IfcRectangleHollowProfileDef", f"RHS {h}x{b}x{t}", **sizes)


def tube(d, t):
    return shape("IfcCircleHollowProfileDef", f"CHS {d}x{t}", Radius=d / 2, WallThickness=t)


def properties(section):
    """Of an I section, or a box."""
    sizes = section.sizes.values()
    if section.ifc_class == "IfcIShapeProfileDef":
        return section_from(Dimensions(Shape.I, *sizes))
    b, h, t, inner, outer = sizes
    return section_from(Dimensions(Shape.RHS, h, b, t, t, outer, inner))


def down(value):
    return (0, 0, -value)


class Model(builder.Model):
    def __init__(self):
        super().__init__()
        self.design = self.case("G", "permanent")

    def chain(self, name, points, section=IPE300, q=None, **options):
        """One element, made of a bar from each point to the next. `q` is a load on all of it."""
        bars = [
            self.member(f"{name}.{n}", *ends, section, **options) for n, ends in enumerate(pairwise(points))
        ]
        self.element("IfcBeam", name, bars)
        for bar in bars if q else ():
            self.line_load(self.design, bar, q)
        return bars

    def at(self, point, force=(0, 0, 0), moment=(0, 0, 0)):
        self.point_load(self.design, self.node(point), force, moment)

    def supports(self, condition, *points):
        for point in points:
            self.node(point, condition)

    def check(self, folder, every=None, analysis=None, members=(), **settings):
        """The elements by name. `every` holds settings for all members. The results are kept as `results`."""
        self.results = checked(
            self,
            folder,
            analysis={"self_weight": False, **(analysis or {})},
            members=[*([{"select": ALL, **every}] if every else []), *members],
            parameters={"basis.gamma_G_sup": 1.0},
            **settings,
        )
        return {element.name: element for element in self.results.elements}


def along_x(*places, y=0, z=0):
    return [(float(x), y, z) for x in places]


def line(start, end, bars):
    return [tuple(point) for point in np.linspace(start, end, bars + 1).tolist()]


def beam(span=6.0, section=IPE300, q=None, places=(), **options):
    """The element B between forks, with further nodes at `places`."""
    model = Model()
    model.node((0, 0, 0), FORK)
    model.node((span, 0, 0), ROLLER)
    model.bars = model.chain("B", along_x(0, *places, span), section, q and down(q), **options)
    return model


def beam_column(length, section, N, M_y=0.0, M_z=0.0, psi=0.0, **options):
    """B under compression, with moments at one end and psi times them at the other."""
    model = beam(length, section, **options)
    model.at((length, 0, 0), (-N, 0, 0), (0, M_y, M_z))
    if psi:
        model.at((0, 0, 0), moment=(0, -psi * M_y, -psi * M_z))
    return model


def ratios(element):
    return {check.id: check.utilisation for check in element.checks}


def values(element, check_id):
    return check_of(element, check_id).values


def verdict(element):
    return element.status.value, *sorted(codes(element.reasons))
