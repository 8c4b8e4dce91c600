"""A broken item gives a finding: never a traceback, and never a pass without it."""

import pytest
from pytest import approx

import ifccheck
from sample_models.builder import FIXED, HINGE, Model
from tests.reading.kit import DOWN, applied, draw, edge, finding, placement, rewritten, solved, ties, vertex
from tests.support import IPE300, codes

ZERO = (0, 0, 0)


class Beam:
    """Two spans that pass with ease, under a load of each kind."""

    def __init__(self, schema="IFC4"):
        self.model = model = Model(schema=schema)
        for x in (0, 3, 6):
            self.node = model.node((x, 0, 0), FIXED)
        model.member("B1", ZERO, (3, 0, 0), IPE300)
        self.member = model.member("B2", (3, 0, 0), (6, 0, 0), IPE300, releases=(None, HINGE))
        self.joint = model.file.by_type("IfcRelConnectsStructuralMember")[-1]
        case = model.case("Q", "imposed")
        model.line_load(case, model.file.by_type("IfcStructuralCurveMember")[0], DOWN)
        self.line = model.line_load(case, self.member, {1: DOWN, 2: (0, 0, -3000)})
        self.point = model.point_load(case, self.member, (0, 0, -777), at=(4, 0, 0))


def circular(b):
    made = placement(b.model)
    made.PlacementRelTo = made
    return made


def put(entity, **values):
    for name, value in values.items():
        setattr(entity, name, value)


def load(b, ifc_class, *values):
    return b.model.new(f"IfcStructuralLoad{ifc_class}", None, *values)


LOST_LOADS = {
    "no vertex": lambda b: put(b.point, Representation=None),
    "far away": lambda b: draw(b.model, b.point, vertex(b.model, (4, 9, 0))),
    "circular placement": lambda b: put(b.point, ObjectPlacement=circular(b)),
    "a line load at a point": lambda b: put(b.point, AppliedLoad=load(b, "LinearForce", 0.0, 0.0, -9.0)),
    "a pressure on a bar": lambda b: put(b.line, AppliedLoad=load(b, "PlanarForce", 0.0, 0.0, -9.0)),
    "a warping moment": lambda b: put(b.point, AppliedLoad=load(b, "SingleForceWarping", *[1.0] * 7)),
    "a huge value": lambda b: put(b.point.AppliedLoad, ForceZ=1e300),
    "too few locations": lambda b: put(b.line.AppliedLoad, Locations=[[1.0]]),
    "one location twice": lambda b: put(b.line.AppliedLoad, Locations=[[2.0], [2.0]]),
    "locations in another unit": lambda b: put(b.line.AppliedLoad, Locations=[[1000.0], [2000.0]]),
    "mixed values": lambda b: put(
        b.line.AppliedLoad, Values=[load(b, "LinearForce"), load(b, "SingleForce")]
    ),
    "an edge of no length": lambda b: draw(b.model, b.line, edge(b.model, ZERO, ZERO)),
    "on a node": lambda b: put(ties(b.model, b.line)[0], RelatingElement=b.node),
    "on a slab": lambda b: put(ties(b.model, b.line)[0], RelatingElement=b.model.root("IfcSlab")),
}
BROKEN_FRAMES = {
    "no edge": (lambda b: put(b.member, Representation=None), "member_unread"),
    "circular member placement": (lambda b: put(b.member, ObjectPlacement=circular(b)), "member_unread"),
    "circular node placement": (lambda b: put(b.node, ObjectPlacement=circular(b)), "node_unread"),
    "circular shared placement": (
        lambda b: put(b.model.analysis, SharedPlacement=circular(b)),
        "placement_unread",
    ),
    "a node nowhere": (lambda b: put(b.node, Representation=None, ObjectPlacement=None), "node_unread"),
    "a node without a vertex": (lambda b: put(b.node, Representation=None), "node_far"),
    "a negative spring": (
        lambda b: put(b.node, AppliedCondition=b.model.condition([-5.0] * 6)),
        "node_unread",
    ),
    "an edge condition": (
        lambda b: put(b.joint, AppliedCondition=b.model.new("IfcBoundaryEdgeCondition")),
        "member_unread",
    ),
    "slip": (
        lambda b: put(b.joint, AdditionalConditions=b.model.new("IfcSlippageConnectionCondition")),
        "not_modelled",
    ),
    "a line support": (
        lambda b: b.model.root(
            "IfcStructuralCurveConnection", AppliedCondition=b.model.new("IfcBoundaryEdgeCondition")
        ),
        "not_modelled",
    ),
}


def statuses(results):
    return {element.name: element.status for element in results.elements}


def test_the_sound_beam_passes(tmp_path):
    assert solved(Beam().model, tmp_path).exit_code() == 0


@pytest.mark.parametrize("fault", LOST_LOADS)
def test_a_load_that_cannot_be_applied_is_named_with_its_case(tmp_path, fault):
    beam = Beam()
    LOST_LOADS[fault](beam)
    results = solved(beam.model, tmp_path)
    text = finding(results, "load_not_applied")
    lost = {f"#{beam.point.id()} ": 777, f"#{beam.line.id()} ": 2000}
    assert -applied(results)["Q"][2] + sum(size for name, size in lost.items() if name in text) == approx(
        5777
    )
    assert "'Q'" in finding(results, "case_not_applied")
    assert statuses(results)["B2"] == "incomplete"


@pytest.mark.parametrize("fault", BROKEN_FRAMES)
def test_a_broken_frame_does_not_pass(tmp_path, fault):
    spoil, code = BROKEN_FRAMES[fault]
    beam = Beam()
    spoil(beam)
    results = solved(beam.model, tmp_path)
    assert code in codes(results.findings)
    assert statuses(results)["B2"] in ("incomplete", "not_checked")


@pytest.mark.parametrize("wrong", ["'heavy'", ".T.", "(1.,2.)", "#1"])
def test_a_force_that_is_not_a_number_is_not_read_as_zero(tmp_path, wrong):
    results = ifccheck.check(rewritten(Beam().model, tmp_path, "-777.", wrong))
    assert statuses(results)["B2"] == "incomplete"


def test_members_that_are_parts_of_each_other_are_both_analysed(tmp_path):
    model = Beam().model
    members = model.file.by_type("IfcStructuralCurveMember")
    for whole, part in (members, members[::-1]):
        model.root("IfcRelAggregates", RelatingObject=whole, RelatedObjects=[part])
    assert statuses(solved(model, tmp_path)) == {"B1": "pass", "B2": "pass"}


def test_a_member_without_length_is_left_out(tmp_path):
    model = Beam().model
    model.member("Dot", ZERO, ZERO, IPE300)
    results = solved(model, tmp_path)
    assert "zero_length" in codes(results.findings)
    assert statuses(results) == {"B1": "pass", "B2": "pass", "Dot": "not_checked"}


def test_a_release_that_names_no_member_is_a_finding(tmp_path):
    beam = Beam()
    beam.joint.RelatingStructuralMember = beam.node
    results = solved(beam.model, tmp_path)
    assert "release_unread" in codes(results.findings)
    assert statuses(results)["B2"] == "incomplete"


def test_values_without_locations_cover_the_member_with_a_warning(tmp_path):
    beam = Beam()
    beam.line.AppliedLoad.Locations = None
    results = solved(beam.model, tmp_path)
    assert applied(results)["Q"][2] == approx(-3000 - 6000 - 777)
    assert "load_locations" in codes(results.findings)
