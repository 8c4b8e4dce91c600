"""Building elements in the report: their sections and materials, their roles, and the findings on them."""

import pytest
from pytest import approx

import ifccheck
from ifccheck.ifc.document import open_document
from ifccheck.ifc.reader import read_building
from tests.geometry.builder import MEMBERS, SCHEMAS, WAYS, Model, X, Y, Z, frame
from tests.support import checked, codes, command, named, simple_beam

IPE300 = {"OverallDepth": 0.3, "OverallWidth": 0.15, "WebThickness": 0.0071, "FlangeThickness": 0.0107}


class Building(Model):
    def add(self, kind, name, solid, material="S355", **properties):
        self.material = self.new("Material", material)
        element = self.element(kind, solid, name=name)
        if properties:
            values = [
                self.new(
                    "PropertySingleValue",
                    key,
                    None,
                    self.new("Boolean" if isinstance(value, bool) else "Label", value),
                )
                for key, value in properties.items()
            ]
            listed = self.rooted("PropertySet", Name=f"Pset_{kind}Common", HasProperties=values)
            self.rooted("RelDefinesByProperties", RelatedObjects=[element], RelatingPropertyDefinition=listed)
        return element

    def bar(self, width, depth, length, y=0.0):
        return self.extrusion(self.profile("Rectangle", XDim=width, YDim=depth), length, (0, y, 0))

    def ipe(self, length=6.0, origin=(0, 0, 0), name=None):
        return self.extrusion(self.profile("IShape", name, **IPE300), length, origin)

    def save(self, path):
        self.file.write(path)
        return path


def members_of(model, folder):
    model.file.write(folder / "frame.ifc")
    code, report = command(folder / "frame.ifc", folder, "--formats", "json")
    assert code == 3
    return [
        (each["name"], each["section"], each["material"], approx(each["length"], rel=1e-4))
        for each in report["elements"]
    ]


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(
    "options", [{}, {"unit": 1e-3, "turn": 0.6, "shift": (3e5, 4e5, 100), "schema": SCHEMAS[0]}]
)
def test_one_frame_gives_the_same_members_however_it_is_written(tmp_path, way, options):
    plain = members_of(frame(), tmp_path)
    assert [name for name, *_ in plain] == [member.name for member in MEMBERS]
    written = members_of(frame(way, **options), tmp_path)
    assert [(*rest, length.expected) for *rest, length in written] == plain


def test_a_member_with_no_forces_is_identified_and_not_checked(tmp_path):
    model = Building()
    model.add("Beam", "B1", model.ipe(), "Unknown")
    results = checked(model, tmp_path)
    (beam,) = results.elements
    assert (beam.status, beam.section, beam.material, beam.length) == (
        "not_checked",
        "IPE300",
        "S235",
        approx(6),
    )
    assert codes(beam.assumptions) == {"grade"}
    assert codes(results.findings) == {"no_analysis_model", "no_grade", "unmatched_material"}
    assert results.exit_code() == 3


@pytest.mark.parametrize(
    ("name", "sizes", "material", "flag", "reason"),
    [
        ("Marker", (0.001, 0.001, 2), "S355", None, "placeholder"),
        ("Bearing", (0.2, 0.02, 0.3), "STEEL/NEOPRENE", True, "soft"),
        ("Cleat", (0.06, 0.01, 0.1), "S355", None, "fitting"),
        ("Handrail", (0.04, 0.01, 3), "S355", None, "accessory"),
        ("Formwork", (0.2, 0.02, 3), "Timber", False, "accessory"),
        ("Transom", (0.2, 0.2, 3), "Timber", False, None),
        ("Gutter beam", (0.04, 0.2, 3), "C24", None, None),
        ("Trailing arm", (0.02, 0.02, 3), "S355", None, None),
        ("Strut", (0.1, 0.1, 3), "Steel, PU coated", None, None),
        ("Handrail", (0.04, 0.01, 3), "S355", True, None),
        ("Beam under handrail", (0.2, 0.4, 6), "C30/37", None, None),
        ("Joist", (0.038, 0.2, 4), "C24", False, None),
        ("Tie", (0.02, 0.02, 5), "S355", False, None),
        ("Corbel", (0.2, 0.25, 0.28), "C30/37", False, None),
    ],
)
def test_no_single_sign_makes_a_member_not_structural(tmp_path, name, sizes, material, flag, reason):
    model = Building()
    model.add("Beam", "Girder", model.ipe(origin=(0, 9, 0)), LoadBearing=True)
    model.add("Member", name, model.bar(*sizes), material, **({} if flag is None else {"LoadBearing": flag}))
    results = checked(model, tmp_path)
    element = named(results, name)
    assert (element.reasons[0].code if element.status == "not_structural" else None) == reason
    assert ("load_bearing_flag" in codes(results.findings)) == (flag is bool(reason))
    overruled = checked(model, tmp_path, members=[{"select": "IfcMember", "structural": True}])
    assert named(overruled, name).status == "not_checked"


def test_a_girder_a_column_and_a_flag_in_words_stay_structural(tmp_path):
    model = Building()
    model.add("Beam", "Girder", model.ipe(), "Insulation")
    model.add("Column", "Glazing", model.bar(0.03, 0.03, 3, y=2))
    model.add("Member", "Handrail", model.bar(0.04, 0.01, 3, y=4), LoadBearing="TRUE")
    assert [each.status for each in checked(model, tmp_path).elements] == ["not_checked"] * 3


@pytest.mark.parametrize(
    ("name", "properties", "grade"),
    [("B1", {"Grade": "S235"}, "S235"), ("IPE300 S275", {}, "S275"), ("B1", {"Bolt grade": "S235"}, "S355")],
)
def test_a_weaker_grade_on_the_element_overrules_its_material(tmp_path, name, properties, grade):
    model = Building()
    model.add("Beam", name, model.ipe(), "S355", **properties)
    results = checked(model, tmp_path)
    assert named(results, name).material == grade
    assert ("grades_differ" in codes(results.findings)) == (grade != "S355")


def test_separate_bars_in_one_element_are_not_added_up(tmp_path):
    model = Building()
    bars = model.add("Beam", "Pair", model.ipe())
    body = bars.Representation.Representations[0]
    body.Items = [*body.Items, model.ipe(4.0, (0, 2, 0))]
    pair = named(checked(model, tmp_path), "Pair")
    assert (pair.length, codes(pair.assumptions)) == (approx(6), {"several_bars"})


def test_solids_side_by_side_are_said_to_be_taken_as_one_section(tmp_path):
    model = Building()
    body = model.add("Beam", "Twin", model.bar(0.05, 0.2, 4), "C24").Representation.Representations[0]
    body.Items = [*body.Items, model.bar(0.05, 0.2, 4, y=0.05)]
    assert "one_section" in codes(named(checked(model, tmp_path), "Twin").assumptions)


def test_thick_insulation_is_not_the_material_of_a_wall(tmp_path):
    model = Building()
    wall = model.add("Wall", "Wall", model.block((0, 0, 0), (5, 0.38, 3)))
    layers = [
        model.new("MaterialLayer", model.new("Material", name), thickness)
        for name, thickness in (("C25/30", 0.18), ("EPS", 0.2))
    ]
    wall.HasAssociations[0].RelatingMaterial = model.new("MaterialLayerSet", layers)
    assert named(checked(model, tmp_path), "Wall").material == "C25/30"


def test_a_flag_that_is_false_everywhere_says_nothing(tmp_path):
    model = Building()
    panel = model.add("Member", "Post", model.bar(0.06, 0.15, 3), "Aluminium", LoadBearing=False)
    model.aggregate(model.rooted("CurtainWall"), [panel])
    model.add("Wall", "Wall", model.block((0, 2, 0), (5, 2.1, 3)), "Masonry", LoadBearing=False)
    assert checked(model, tmp_path).summary["not_checked"] == 2
    model.add("Beam", "Girder", model.ipe(origin=(0, 9, 0)), LoadBearing=True)
    assert checked(model, tmp_path).summary["not_structural"] == 2


def test_a_mullion_of_a_curtain_wall_is_not_structural(tmp_path):
    model = Building()
    mullion = model.add("Member", "Mullion", model.bar(0.06, 0.15, 3), "Aluminium")
    model.aggregate(model.rooted("CurtainWall"), [mullion])
    assert codes(checked(model, tmp_path).elements[0].reasons) == {"infill"}


def test_findings_name_the_elements_to_mend(tmp_path):
    model = Building()
    made = {
        "overlapping_members": [model.add("Beam", "Twin", model.ipe(origin=(x, 0, 0))) for x in (0, 4)],
        "name_against_geometry": [model.add("Beam", "HEB220", model.ipe(origin=(0, 1, 0)))],
        "no_material": [model.add("Beam", "Bare", model.bar(0.2, 0.4, 5, y=2), "Solid")],
        "implausible_size": [model.add("Beam", "Giant", model.bar(0.2, 0.4, 5000, y=3), "C30/37")],
        "zero_size": [model.add("Beam", "Speck", model.bar(0.001, 0.001, 1, y=4))],
    }
    model.add("Beam", "Next in line", model.ipe(origin=(10, 0, 0)))
    found = {finding.code: finding.elements for finding in checked(model, tmp_path).findings}
    assert {code: found[code] for code in made} == {
        code: tuple(each.GlobalId for each in elements) for code, elements in made.items()
    }


def test_a_grade_or_designation_may_stand_in_a_property_or_a_name(tmp_path):
    model = Building()
    model.add("Beam", "A", model.ipe(), "Steel", Grade="S275J0")
    model.add("Beam", "IPE300 S355", model.ipe(origin=(0, 1, 0)), "Steel")
    model.add("Beam", "S355", model.ipe(origin=(0, 2, 0)), "Steel")  # a mark, for all that can be told
    wide = model.profile("IShape", **{**IPE300, "OverallDepth": 0.622})
    model.add("Beam", "W-Wide Flange:W24X103:186769", model.extrusion(wide, 6, (0, 3, 0)), "A992")
    pipe = model.extrusion(model.profile("Circle", Radius=0.1095), 3, (0, 4, 0), Z, X)
    model.add("Column", "Pipe8STD", pipe, "A53")
    results = checked(model, tmp_path)
    assert [each.material for each in results.elements[:3]] == ["S275", "S355", "S235"]
    assert results.elements[3].section == "W24X103"
    assert any("PIPE8STD drawn as ROUND219" in finding.text for finding in results.findings)


def test_slabs_layers_spaces_and_storeys_are_read(tmp_path):
    model = Building(unit=1e-3)
    layers = [
        model.new("MaterialLayer", model.new("Material", name), size)
        for name, size in (("Screed", 50.0), ("C30/37", 200.0))
    ]
    model.material = model.new("MaterialLayerSet", layers)
    slab = model.element("Slab", model.block((0, 0, 0), (6, 4, 0.25)), name="Floor")
    model.opening(slab, model.block((1, 1, -1), (2, 3, 1)))
    model.element("Space", model.block((0, 0, 0.25), (6, 4, 3)), name="101").LongName = "Office"
    model.storey.Elevation = 3500.0
    building = read_building(open_document(model.save(tmp_path / "model.ifc")), "auto")
    body = building.bodies[slab.id()]
    assert (body.shape.area, body.material.name) == (approx(22), "C30/37")
    assert [layer.thickness for layer in body.layers] == approx([0.05, 0.2])
    assert [(space.use, space.footprint.area) for space in building.spaces] == [("Office", approx(24))]
    assert [storey.level for storey in building.storeys] == [3.5]
    (floor,) = ifccheck.check(tmp_path / "model.ifc").elements
    assert (floor.status, floor.section, floor.material) == ("not_checked", "250 mm thick", "C30/37")


@pytest.mark.parametrize(
    ("depth", "hole", "reasons"),
    [(0.3, False, set()), (0.2, False, {"weaker_as_built"}), (0.3, True, {"opening"})],
)
def test_an_analysis_member_does_not_vouch_for_a_weaker_body(tmp_path, depth, hole, reasons):
    analysis, member = simple_beam()
    analysis.line_load(analysis.case("G", "permanent"), member, (0, 0, -5e3))
    drawing = Model()
    solid = drawing.extrusion(drawing.profile("IShape", **{**IPE300, "OverallDepth": depth}), 6)
    if hole:
        solid = drawing.less(
            solid, drawing.extrusion(drawing.profile("Circle", Radius=0.08), 1, (2, -0.5, 0), Y, X)
        )
    body = analysis.new(
        "IfcShapeRepresentation", analysis.context, "Body", "SolidModel", [analysis.file.add(solid)]
    )
    beam = analysis.element("IfcBeam", "Beam", [member])
    beam.Representation = analysis.new("IfcProductDefinitionShape", None, None, [body])
    assert codes(checked(analysis, tmp_path).elements[0].reasons) == reasons
