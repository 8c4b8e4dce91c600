import re
from dataclasses import replace
from math import pi

import pytest
from shapely import box

from ifccheck.model.section import Fabrication, Profile, Shape
from ifccheck.sections.dimensions import describe
from ifccheck.sections.identify import identify
from tests.sections.drawings import (
    COLD_SHS,
    HOT_RHS,
    IPE300,
    STANDARD,
    TEE,
    drawn,
    mismatch,
    mm,
    moved,
    outline,
    shared,
    sizes_of,
)

HOT, COLD, UNKNOWN = Fabrication.HOT_FINISHED, Fabrication.COLD_FORMED, Fabrication.UNKNOWN
SHARP_RHS = replace(HOT_RHS, r=0.0, r2=0.0)


@pytest.fixture
def find(catalogue):
    def find(geometry=None, name="", *names):
        if geometry is None or hasattr(geometry, "tw"):
            return identify(Profile(name, geometry), names, catalogue)
        return identify(Profile(name, outline=outline(geometry)), names, catalogue)

    return find


def test_geometry_takes_the_name_and_fillets_of_its_row(find):
    found = find(mm(Shape.I, 300.00001, 150, 7.0999999, 10.7))
    assert (found.section.name, found.section.fabrication) == ("IPE300", Fabrication.ROLLED)
    assert sizes_of(found.section.dimensions) == pytest.approx(sizes_of(IPE300))
    assert (found.origin, found.named, found.conflict, found.ambiguity) == ("catalogue", False, None, None)


@pytest.mark.parametrize("chords", [1, 3, 12])
@pytest.mark.parametrize("dimensions", STANDARD, ids=describe)
def test_an_outline_gives_the_same_section_as_its_dimensions(find, dimensions, chords):
    found = find(moved(drawn(dimensions, chords), 2.0, True, (0.1, 0.2)))
    expected = find(dimensions).section
    assert (found.section.name, found.section.A) == (expected.name, pytest.approx(expected.A, rel=2e-3))


@pytest.mark.parametrize("mirrored", [False, True])
@pytest.mark.parametrize(
    "dimensions",
    [
        mm(Shape.ANGLE, 100, 150, 10, 10, 12, 6),
        mm(Shape.RHS, 100, 200, 8, 8, 12, 8),
        mm(Shape.RECTANGLE, 200, 500),
    ],
    ids=describe,
)
def test_a_wide_section_is_stood_up_and_stays_where_it_was(catalogue, dimensions, mirrored):
    place = {"angle": 0.4, "mirrored": mirrored, "offset": (0.1, -0.3)}
    inner = moved(drawn(dimensions), 1.1, True, (0.05, 0.02))
    for profile, area in [
        (Profile("", dimensions, **place), drawn(dimensions)),
        (Profile("", outline=outline(inner), **place), inner),
    ]:
        found = identify(profile, [], catalogue)
        assert found.section.dimensions.h > found.section.dimensions.b
        assert mismatch(moved(area, **place), found.section.dimensions, found) < 0.005


def test_geometry_beats_a_name_that_contradicts_it(find):
    found = find(mm(Shape.I, 280, 280, 10.5, 18), "", "HEB220", "HEB 280")
    assert (found.section.name, found.conflict, found.named) == ("HEB280", "HEB220", True)
    found = find(mm(Shape.I, 300, 150, 5, 8), "IPE300")
    assert (found.section.name, found.conflict, found.origin) == ("I300x150x5x8", "IPE300", "geometry")


@pytest.mark.parametrize("mark", ["B20/1", "C200", "R20", "300x400", "L 150x100", "Балка Б1"])
def test_a_mark_is_no_conflict(find, mark):
    found = find(IPE300, "", mark)
    assert (found.conflict, found.named) == (None, False)


def test_an_older_edition_of_a_row_keeps_its_own_sizes_and_its_name(find):
    found = find(mm(Shape.I, 402.3, 142.4, 6.9, 11.2, 10.2), "UB406*140*46")
    assert (found.section.name, found.conflict, found.origin) == ("UB406x140x46", None, "geometry")
    assert found.section.dimensions.h == pytest.approx(0.4023)


def test_the_name_decides_between_rows_of_the_same_sizes(find):
    sizes = mm(Shape.I, 320, 300, 11.5, 20.5, 27)
    assert [find(sizes, name).section.name for name in ("", "HD320x127")] == ["HEB320", "HD320x127"]
    assert find(TEE, "1/2IPE300").section.name == "1/2IPE300"
    assert find(IPE300, "1/2IPE300").conflict == "1/2IPE300"


def test_geometry_decides_between_the_meanings_of_a_name(find):
    found = find(mm(Shape.I, 200, 100, 5.6, 8.5), "20Б1")
    assert (found.section.A * 1e4, found.conflict, found.ambiguity) == (
        pytest.approx(28.49, rel=2e-3),
        None,
        None,
    )
    assert "STO ASChM 20-93" in find(None, "20Б1").ambiguity
    assert "not in every property" in find(None, "30Б1").ambiguity


@pytest.mark.parametrize(
    ("dimensions", "name", "fabrication", "r"),
    [
        (HOT_RHS, "", HOT, 12),
        (COLD_SHS, "SHS100x5", COLD, 10),
        (SHARP_RHS, "", UNKNOWN, 20),
        (SHARP_RHS, "RHS200x100x8", UNKNOWN, 20),
        (SHARP_RHS, "Celsius RHS200x100x8", HOT, 12),
        (HOT_RHS, "CFRHS200x100x8", COLD, 20),
        (mm(Shape.RHS, 200, 100, 8, 8, 16, 8), "", UNKNOWN, 16),
        (mm(Shape.RHS, 200, 100, 8, 8, 16, 8), "hot finished", HOT, 16),
        (mm(Shape.RHS, 200, 100, 8, 8, 12, 4), "", UNKNOWN, 12),
        (mm(Shape.RHS, 210, 110, 8, 8, 12, 8), "", HOT, 12),
        (mm(Shape.RHS, 210, 110, 8, 8), "", UNKNOWN, 0),
        (mm(Shape.CHS, 168.3, 168.3, 8, 8), "", UNKNOWN, 0),
        (mm(Shape.CHS, 1219, 1219, 25, 25), "", UNKNOWN, 0),
        (mm(Shape.CHS, 168.3, 168.3, 8, 8), "HFCHS168.3x8", HOT, 0),
    ],
)
def test_a_tube_is_hot_finished_only_on_evidence(find, dimensions, name, fabrication, r):
    section = find(dimensions, name).section
    assert (section.fabrication, section.dimensions.r * 1000) == (fabrication, pytest.approx(r))


def test_names_that_disagree_on_the_finish_do_not_make_a_tube_hot_finished(find):
    assert find(SHARP_RHS, "CFRHS200x100x8", "Celsius").section.fabrication is not HOT


def test_a_mark_does_not_make_a_tube_hot_finished(find):
    assert find(SHARP_RHS, "RHS200x100x8", "HF-1").section.fabrication is UNKNOWN


def test_a_welded_section_gains_no_fillets_from_a_rolled_one_of_its_sizes(find):
    section = find(replace(IPE300, r=0.0), "", "Welded beam").section
    assert (section.fabrication, section.dimensions.r) == (Fabrication.WELDED, 0)


def test_an_uncatalogued_i_section_is_rolled_only_if_it_has_true_fillets(find):
    sizes = mm(Shape.I, 266, 148, 7.6, 13, 8)
    assert find(sizes).section.fabrication is Fabrication.ROLLED
    assert find(drawn(sizes, 2)).section.fabrication is Fabrication.ROLLED
    assert find(drawn(sizes, 1)).section.fabrication is UNKNOWN
    assert find(replace(sizes, r=0.0)).section.fabrication is UNKNOWN


@pytest.mark.parametrize(
    ("name", "kept"), [("W10X30", True), ("ISLB600", True), ("k2", False), ("Steel Grid Member", False)]
)
def test_an_uncatalogued_section_keeps_a_meaningful_name(find, name, kept):
    assert find(mm(Shape.I, 266, 148, 7.6, 13), name).section.name == (name if kept else "I266x148x7.6x13")


def test_facets_are_read_as_a_circle_only_if_something_confirms_it(find):
    assert find(drawn(mm(Shape.CHS, 193.7, 193.7, 8, 8), 8)).section.name == "CHS193.7x8"
    odd = drawn(mm(Shape.CHS, 205, 205, 7, 7), 8)
    assert find(odd, "", "B205/7").section.name == "CHS205x7"
    assert odd.area >= find(odd).section.A * 1e6
    assert "CHS205x7" in find(odd).ambiguity
    assert find(drawn(mm(Shape.ROUND, 400, 400), 16)).section.name == "ROUND400"
    octagon = drawn(mm(Shape.ROUND, 400, 400), 8)
    assert octagon.area >= find(octagon).section.A * 1e6


def test_an_outline_that_fits_nothing_is_a_general_section(find):
    found = find(box(0, 0, 8, 200) | box(0, 0, 80, 10) | box(-72, 190, 8, 200), "", "IPE200")
    assert (found.section.shape, found.section.name, found.conflict) == (
        Shape.GENERAL,
        "OUTLINE152x200",
        "IPE200",
    )


def test_a_profile_with_only_a_name_is_looked_up(find):
    found = find(None, "Eigen", "HE-Träger:HE 200 B:123456")
    assert (found.section.name, found.origin, found.named, found.ambiguity) == ("HEB200", "name", True, None)
    assert find(None, "HEB280", "HEB220").section.name == "HEB220"
    assert find(None, "RHS100x200x8").angle == pytest.approx(pi / 2)
    assert "cold-formed" in find(None, "RHS200x100x8").ambiguity


@pytest.mark.parametrize(
    ("geometry", "name", "problem"),
    [
        (None, "", "drawn or named"),
        (None, "W10X30", "'W10X30' is in no catalogue"),
        (None, "80x80", "too vague"),
        (mm(Shape.I, 300, 150, 0, 10), "", "thickness is 0 mm"),
    ],
)
def test_no_section_comes_with_the_reason(find, geometry, name, problem):
    found = find(geometry, name)
    assert found.section is None
    assert problem in found.problem


def test_impossible_geometry_falls_back_on_the_name_and_says_so(find):
    found = find(mm(Shape.I, 0, 0), "IPE300")
    assert (found.section.name, found.origin) == ("IPE300", "name")
    assert "depth is 0 mm" in found.ambiguity


def test_the_european_names_of_the_public_models_are_all_understood(find):
    names = [row["name"] for row in shared("models/names.tsv") if row["kind"] == "profile"]
    european = [
        name for name in names if re.match(r"HE|IPE|UK?[BC]|BUIS|K\d|L\d+/|1/2|B\d+[./]\d+[x/]|PL", name)
    ]
    assert len(european) > 80
    assert [name for name in european if find(None, name).section is None] == ["PL1*1"]
