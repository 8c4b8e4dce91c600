from math import nan, sqrt

import numpy as np
import pytest
import shapely
from sectionproperties.analysis import Section as Oracle
from sectionproperties.pre import Geometry, library
from shapely import Polygon, box

from ifccheck.model.section import Region
from ifccheck.sections.general import general_section
from ifccheck.sections.properties import SectionError, section_from
from tests.sections.drawings import IPE300, SLOPED_CHANNEL, UNEQUAL_ANGLE, drawn, moved, outline

AREAS = {
    "monosymmetric I": library.mono_i_section(400, 200, 120, 16, 12, 8, 0, 1).geom,
    "lipped Z": library.zed_section(200, 60, 70, 20, 2.5, 6, 4).geom,
    "two cells": box(0, 0, 300, 150) - box(10, 10, 100, 140) - box(115, 12, 290, 135),
    "concrete boot": box(0, 0, 300, 600) | box(0, 0, 500, 200),
    "sloped channel": drawn(SLOPED_CHANNEL),
    "angle": drawn(UNEQUAL_ANGLE),
}


def assert_agrees(section, area):
    oracle = Oracle(Geometry(area).create_mesh(area.area / 350))
    oracle.calculate_geometric_properties()
    oracle.calculate_warping_properties()
    oracle.calculate_plastic_properties()
    if section.principal_angle:
        I, W_pl, W_el = oracle.get_ip(), oracle.get_sp(), oracle.get_zp()
        assert np.sin(section.principal_angle - np.radians(oracle.get_phi())) == pytest.approx(0, abs=1e-3)
    else:
        I, W_pl, W_el = oracle.get_ic()[:2], oracle.get_s(), oracle.get_z()
    s = section
    assert (s.A * 1e6, s.I_y * 1e12, s.I_z * 1e12) == pytest.approx((oracle.get_area(), *I), rel=0.01)
    moduli = 1e9 * np.array([s.W_pl_y, s.W_pl_z, s.W_el_y, s.W_el_z])
    assert moduli == pytest.approx([*W_pl, min(W_el[:2]), min(W_el[2:])], rel=0.01)
    assert (s.I_t * 1e12, s.I_w * 1e18) == pytest.approx((oracle.get_j(), oracle.get_gamma()), rel=0.02)
    centre = 1000 * (complex(*s.centroid) + complex(s.y_0, s.z_0) * np.exp(1j * s.principal_angle))
    assert centre == pytest.approx(complex(*oracle.get_sc_t()), abs=0.005 * sqrt(area.area))


@pytest.mark.parametrize("name", AREAS)
def test_an_outline_agrees_with_sectionproperties(name):
    assert_agrees(general_section(outline(AREAS[name])), AREAS[name])


@pytest.mark.parametrize("dimensions", [SLOPED_CHANNEL, UNEQUAL_ANGLE], ids=["channel", "angle"])
def test_dimensions_agree_with_sectionproperties(dimensions):
    assert_agrees(section_from(dimensions), drawn(dimensions))


def test_an_equilateral_triangle_follows_the_closed_forms():
    s = general_section(outline(Polygon([(0, 0), (1000, 0), (500, 500 * sqrt(3))])))
    assert (s.I_t, s.W_t, s.I_w) == pytest.approx((sqrt(3) / 80, 1 / 20, sqrt(3) / 40320), rel=0.005)


def test_the_shear_area_is_that_of_first_yield():
    s = general_section(outline(box(0, 0, 100, 300)))
    assert (s.A_v_y, s.A_v_z) == pytest.approx((0.02, 0.02), rel=1e-3)


def test_turning_and_shifting_change_nothing():
    area = AREAS["lipped Z"]
    a, b = (general_section(outline(each)) for each in (area, moved(area, 1.0, True, (30.0, -70.0))))
    assert (b.A, b.I_y, b.W_pl_z, b.I_t, b.I_w) == pytest.approx(
        (a.A, a.I_y, a.W_pl_z, a.I_t, a.I_w), rel=1e-3, abs=0
    )


def test_repeated_points_spikes_and_slivers_change_nothing():
    ring = ((0, 0), (0, 0), (0.1, 0), (0.1, 0.1), (0.3, 0.1), (0.1, 0.1 + 1e-9), (0.1, 0.2), (0, 0.2), (0, 0))
    s = general_section((Region(ring[::-1]), Region(((1, 1), (2, 2))), Region(((1, 0), (2, 0), (3, 0)))))
    assert (s.parts, s.W_el_z, s.I_t) == pytest.approx((1, 0.2 * 0.1**2 / 6, 0.229 * 0.2 * 0.1**3), rel=2e-3)


def test_plates_that_share_a_face_are_one_section():
    plates = [box(-75, 0, 75, 10), box(-4, 10 + 1e-5, 4, 290), box(-75, 290, 75, 300)]
    s = general_section(sum(map(outline, plates), ()))
    assert s.parts == 1
    assert s.I_w * 1e18 == pytest.approx(10 * 150**3 * 290**2 / 24, rel=0.01)


def test_separate_parts_twist_each_on_its_own():
    s = general_section(outline(box(0, 0, 100, 200) | box(300, 0, 400, 200)))
    assert (s.parts, s.I_t) == pytest.approx((2, 2 * 0.229 * 0.2 * 0.1**3), rel=2e-3)


def test_a_wall_that_touches_at_a_point_does_not_close_a_cell():
    void = [(5, 5), (95, 5), (95, 95), (55, 95), (50, 100), (45, 95), (5, 95)]
    s = general_section(outline(Polygon(box(0, 0, 100, 100).exterior, [void])))
    assert s.I_t * 1e12 == pytest.approx(380 * 5**3 / 3, rel=0.05)


@pytest.mark.parametrize("seed", range(20))
def test_tangled_outlines_give_sound_figures(seed):
    random = np.random.default_rng(seed)
    if seed % 2:
        points = random.integers(0, 8, (14, 2)) / 20
    else:
        points = shapely.get_coordinates(drawn(IPE300).segmentize(20)) / 1000
        points += random.normal(0, 2e-4, points.shape)
    s = general_section((Region(tuple(map(tuple, points.tolist()))),))
    assert 0 < s.I_t <= s.I_y + s.I_z
    assert 0 < s.W_el_y <= s.W_pl_y
    assert 0 < s.A_v_z <= s.A


@pytest.mark.parametrize("rings", [[], [()], [((0, 0), (1, 1), (2, 2))], [((0, 0), (1, 0), (nan, 1))]])
def test_an_outline_with_no_area_is_refused(rings):
    with pytest.raises(SectionError, match="outline"):
        general_section(tuple(map(Region, rings)))
