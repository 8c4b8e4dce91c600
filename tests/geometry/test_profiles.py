"""Every kind of profile, against areas worked by hand and against the geometry kernel."""

import math

import ifcopenshell.geom
import numpy as np
import pytest
import shapely
from pytest import approx

from ifccheck.ifc.geometry.drawing import covered
from ifccheck.model.section import Dimensions, Profile, Shape
from tests.geometry.builder import Model, X, Z
from tests.geometry.sections import ANGLE, CHS, IPE300, RHS, TEE, UPE200

CORNER = 1 - math.pi / 4  # what a radius of 1 takes from a right angle
CHORDS = 3e-3  # what chords of 7.5° take from a circle

PARAMETRIC = {
    "CShape": (
        {"Depth": 0.2, "Width": 0.07, "WallThickness": 0.002, "Girth": 0.02, "InternalFilletRadius": 0.004},
        0.002 * (0.2 + 2 * 0.066 + 2 * 0.02) - 4 * CORNER * (0.006**2 - 0.004**2),
    ),
    "AsymmetricIShape": (
        {
            "BottomFlangeWidth": 0.3,
            "OverallDepth": 0.5,
            "WebThickness": 0.01,
            "BottomFlangeThickness": 0.03,
            "TopFlangeWidth": 0.2,
            "TopFlangeThickness": 0.02,
        },
        0.3 * 0.03 + 0.2 * 0.02 + 0.45 * 0.01,
    ),
    "RoundedRectangle": ({"XDim": 0.2, "YDim": 0.3, "RoundingRadius": 0.05}, 0.06 - 4 * CORNER * 0.05**2),
    "Ellipse": ({"SemiAxis1": 0.1, "SemiAxis2": 0.2}, math.pi * 0.02),
    "Trapezium": ({"BottomXDim": 0.4, "TopXDim": 0.2, "YDim": 0.3, "TopXOffset": 0.05}, 0.09),
}


def read(model, profile):
    return model.readers()[2].of(profile)


def by_kernel(model, profile):
    solid = model.extrusion(profile, 1.0, z=Z, x=X)
    mesh = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), solid)
    triangles = np.reshape(mesh.verts, (-1, 3))[np.reshape(mesh.faces, (-1, 3))]
    return shapely.union_all([shapely.Polygon(t[:, :2]) for t in triangles if not t[:, 2].any()])


@pytest.mark.parametrize("kind", PARAMETRIC)
def test_a_parametric_shape_without_dimensions_is_an_outline(kind):
    sizes, area = PARAMETRIC[kind]
    model = Model(unit=1e-3)
    profile = model.profile(kind, at=(0.1, -0.2), angle=0.5, **sizes)
    found = covered(read(model, profile))
    assert found.area == approx(area, rel=CHORDS)
    assert found.hausdorff_distance(by_kernel(model, profile)) < 2e-3


def test_the_flange_width_of_a_zed_includes_its_web():
    """Z 200 of DIN 1027 has 38.7 cm²."""
    model = Model()
    sizes = {"WebThickness": 0.01, "FlangeThickness": 0.013, "FilletRadius": 0.013, "EdgeRadius": 0.0065}
    profile = model.profile("ZShape", Depth=0.2, FlangeWidth=0.08, **sizes)
    found = covered(read(model, profile))
    assert (found.area, *found.bounds) == approx((38.7e-4, -0.075, -0.1, 0.075, 0.1), rel=CHORDS)
    assert by_kernel(model, profile).buffer(1e-3).covers(found)


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4"])
@pytest.mark.parametrize(
    ("section", "cm2"), [(IPE300, 53.8), (UPE200, 29.0), (ANGLE, 24.2), (TEE, 26.9), (RHS, 44.8), (CHS, 40.3)]
)
def test_an_outline_with_arcs_has_the_area_of_the_tables(section, cm2, schema):
    model = Model(schema, degrees=True)
    assert covered(read(model, section.outline(model))).area * 1e4 == approx(cm2, rel=CHORDS + 1e-3)


def test_an_asymmetric_i_with_equal_flanges_is_an_i():
    model = Model("IFC2X3")
    sizes = {"OverallDepth": 0.3, "WebThickness": 0.007, "FlangeThickness": 0.011}
    profile = model.profile("AsymmetricIShape", OverallWidth=0.15, TopFlangeWidth=0.15, **sizes)
    assert read(model, profile).dimensions == Dimensions(Shape.I, 0.3, 0.15, 0.007, 0.011)


@pytest.mark.parametrize(("anticlockwise", "share"), [(True, 0.25), (False, 0.75)])
def test_the_sense_of_an_arc_says_which_way_round_it_goes(anticlockwise, share):
    model = Model()
    curves = [model.arc((0, 0), 1, 0, math.pi / 2, anticlockwise), model.polyline([(0, 1), (0, 0), (1, 0)])]
    assert covered(read(model, model.outline(model.composite(curves)))).area == approx(
        share * math.pi, rel=CHORDS
    )


def test_degrees_are_recognised_where_the_file_declares_radians():
    model = Model()
    curves = [model.arc((0, 0), 1, 0, 180), model.polyline([(-1, 0), (1, 0)])]
    assert covered(read(model, model.outline(model.composite(curves)))).area == approx(
        math.pi / 2, rel=CHORDS
    )


def test_lines_are_trimmed_by_parameters_or_points():
    model = Model(unit=1e-3)

    def line(start, heading, *trims):
        basis = model.new("Line", model.point(start), model.new("Vector", model.direction(heading), 500.0))
        return model.new("TrimmedCurve", basis, *([trim] for trim in trims), True, "UNSPECIFIED")

    base = line((0, 0), (1, 0), model.new("ParameterValue", 0.0), model.new("ParameterValue", 4.0))
    side = line((2, 0), (0, 1), model.point((2, 0)), model.point((2, 1)))
    curve = model.composite([base, side, model.polyline([(0, 0), (2, 1)])])
    assert covered(read(model, model.outline(curve))).area == approx(1.0)


def test_a_rational_spline_draws_a_circle():
    model = Model()
    square = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]
    curve = model.new(
        "RationalBSplineCurveWithKnots",
        *(2, [model.point(point) for point in square], "UNSPECIFIED", True, False),
        *([3, 2, 2, 2, 3], [0.0, 1.0, 2.0, 3.0, 4.0], "UNSPECIFIED", [1.0, 0.5**0.5] * 4 + [1.0]),
    )
    assert covered(read(model, model.outline(curve))).area == approx(math.pi, rel=0.01)


def test_a_centre_line_is_given_its_thickness():
    model = Model(unit=1e-3)
    line = model.polyline([(0.1, 0), (0, 0), (0, 0.2)])
    assert covered(read(model, model.new("CenterLineProfileDef", "AREA", None, line, 4.0))).area == approx(
        0.0012
    )


def test_a_composite_of_an_angle_and_its_mirror_image_has_two_regions():
    model = Model()
    angle = ANGLE.profile(model, at=(0.055, 0))
    mirrored = model.new("MirroredProfileDef", ProfileType="AREA", ParentProfile=angle)
    profile = read(model, model.new("CompositeProfileDef", "AREA", "2L", [angle, mirrored]))
    assert len(profile.outline) == 2
    assert covered(profile).bounds == approx((-0.105, -0.075, 0.105, 0.075))


def test_a_scaled_profile_loses_the_name_and_the_sizes_of_its_parent():
    model = Model()
    operator = model.new(
        "CartesianTransformationOperator2DnonUniform", None, None, model.point((1, 0)), 0.5, 2.0
    )
    profile = read(model, model.new("DerivedProfileDef", "AREA", None, IPE300.profile(model), operator))
    assert (profile.name, profile.dimensions) == ("", None)
    assert covered(profile).bounds == approx((0.9625, -0.3, 1.0375, 0.3))


def test_a_tube_whose_void_cannot_be_read_is_not_taken_for_solid():
    model = Model()
    profile = model.outline([(0, 0), (1, 0), (1, 1)], model.new("Circle", model.flat_axes(), 0.0), name="T")
    assert read(model, profile) == Profile("T")
