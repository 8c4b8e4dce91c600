"""Every public model, from the command line to its reports."""

from collections import Counter
from functools import cache

import pytest
from pytest import approx

import ifccheck
from ifccheck.ifc.document import open_document
from tests.support import SHARED, command, needs_shared

pytestmark = needs_shared
MODELS = SHARED / "models"
LINEAR = ("IfcBeam", "IfcColumn", "IfcMember")


@cache
def members(stem):
    elements = ifccheck.check(MODELS / f"{stem}.ifc").elements
    return {element.global_id: element for element in elements if element.ifc_class.startswith(LINEAR)}


@pytest.mark.parametrize("path", sorted(MODELS.glob("*.ifc")), ids=lambda path: path.stem)
def test_each_member_is_reported_once_with_its_axis_and_section(path, tmp_path):
    code, report = command(path, tmp_path)
    assert code in (0, 1, 3)
    assert len(list((tmp_path / "out").iterdir())) == 3
    file = open_document(path).file
    listed = [each for each in report["elements"] if each["ifc_class"].startswith(LINEAR)]
    assert Counter(each["global_id"] for each in listed) == Counter(
        each.GlobalId for kind in LINEAR for each in file.by_type(kind)
    )
    structural = [each for each in listed if each["status"] != "not_structural"]
    assert sum(bool(each["section"] and each["length"]) for each in structural) >= 0.97 * len(structural)
    for each in report["elements"]:
        assert each["status"] in ("pass", "fail") or each["reasons"]
        assert (each["utilisation"] is None) == (each["status"] in ("not_checked", "not_structural"))


def test_both_exports_of_the_revit_frame_give_the_same_members():
    design, reference = members("revit2024_steel_dtv"), members("revit2024_steel_rv")
    assert len(design) == 47
    assert {key: (each.section, each.material, each.length) for key, each in reference.items()} == {
        key: (each.section, "S275", approx(each.length, rel=0.01)) for key, each in design.items()
    }


def test_the_i_sections_of_the_axisvm_hall_have_results_on_their_building_elements():
    elements = members("axisvm_steel_frame_loads").values()
    rolled = [each for each in elements if each.section.startswith("HE")]
    assert (len(elements), len(rolled)) == (86, 61)
    assert all(each.utilisation > 0 and each.material == "S235" for each in rolled)


@pytest.mark.parametrize(
    ("stem", "structural", "not_structural"),
    [
        ("tekla_precast_hall_nl", [37076, 17572, 4563, 15554], [4776, 9546, 3677, 1046, 30100]),
        ("revit2012_restaurant_large", [178449, 392585, 186769], [225426]),
        ("archicad20_fzk_haus_de", [35169], []),
        ("homeskz_timber_house_ja", [5097, 3574], []),
    ],
)
def test_members_are_told_from_fittings(stem, structural, not_structural):
    status = {each.step_id: each.status for each in members(stem).values()}
    assert [
        step_id for step_id in structural + not_structural if status[step_id] == "not_structural"
    ] == not_structural
