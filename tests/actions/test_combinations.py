"""EN 1990:2002, 6.4.3.2 and 6.5.3. Each load is a force on a column, so a combination is a sum."""

import pytest
from pytest import approx

import ifccheck
from ifccheck.model.errors import InputError
from sample_models.builder import FIXED, Model
from tests.reading.kit import assign, group
from tests.support import HEB200, WEIGHTLESS, check_of, checked, codes, named

COLUMN = {"G": ("permanent", 500), "Q": ("imposed", 200), "S": ("snow", 80), "W": ("wind", 60)}
ROOF = {"G": ("permanent", 4), "H": ("imposed", 3), "S": ("snow", 2.5), "W": ("wind", -6)}
ROOF_LOAD = [{"name": "H", "category": "H"}]


def column(loads):
    model = Model()
    model.node((0, 0, 0), FIXED)
    model.member("C1", (0, 0, 0), (0, 0, 1), HEB200)
    cases = {name: model.case(name, action) for name, (action, _) in loads.items()}
    for name, (_, kN) in loads.items():
        model.point_load(cases[name], model.node((0, 0, 1)), (0, 0, -1e3 * kN))
    return model, cases


def combined(folder, loads, expression=None, importance=None, **settings):
    members = [{"select": "IfcStructuralCurveMember", "importance": importance}] if importance else []
    analysis = {**WEIGHTLESS, "expression": expression}
    return checked(column(loads)[0], folder, analysis=analysis, members=members, **settings)


def sums(results, loads, expression, acting=None):
    """Largest first. With `acting`, only of those that hold all these cases, with G unfavourable."""
    rows = [each.factors for each in results.combinations if each.expression == expression]
    if acting:
        heaviest = max(row["G"] for row in rows)
        rows = [row for row in rows if set(acting) <= row.keys() and row["G"] == heaviest]
    return sorted(
        (sum(factor * loads[name][1] for name, factor in row.items()) for row in rows), reverse=True
    )


def ultimate(results):
    return [dict(each.factors) for each in results.combinations if each.limit_state == "ULS"]


def together(results, *names):
    return any(set(names) <= each.factors.keys() for each in results.combinations)


@pytest.mark.parametrize(
    ("settings", "leaders"),
    [
        ({}, [1089, 1059, 1035]),
        ({"consequence_class": "CC3"}, [1197.9, 1164.9, 1138.5]),
        ({"consequence_class": "CC1"}, [980.1, 953.1, 931.5]),
        # 675 + 300 + 60 + 45; 675 + 210 + 120 + 45; 675 + 210 + 60 + 90, whatever the class.
        ({"annex": "UK", "consequence_class": "CC3"}, [1080, 1050, 1035]),
        ({"parameters": {"basis.gamma_Q": 1.6, "psi.wind": [0.5, 0.2, 0]}}, [1107, 1075, 1059]),
        ({"cases": [{"name": "q", "category": "E"}]}, [1149, 1125, 1089]),
    ],
)
def test_6_10_with_each_action_leading(tmp_path, settings, leaders):
    results = combined(tmp_path, COLUMN, **settings)
    assert sums(results, COLUMN, "6.10", "QSW") == approx(leaders)
    assert check_of(named(results, "C1"), "steel.compression").effect == approx(1e3 * leaders[0])


@pytest.mark.parametrize(
    ("annex", "grade", "importance", "upper", "lower"),
    [
        ("EN", "CC2", None, 999, [987.75, 957.75, 933.75]),
        ("EN", "CC3", None, 1098.9, [1086.525, 1053.525, 1027.125]),
        ("UA", "CC2", "В", 1011, [1001, 959, 947]),
        ("UA", "CC2", "Б", 1061.55, [1051.05, 1006.95, 994.35]),
        ("UA", "CC2", None, 1112.1, [1101.1, 1054.9, 1041.7]),
        ("UA", "CC3", "A", 1263.75, [1251.25, 1198.75, 1183.75]),
        ("UK", "CC2", None, 990, [1029.375, 999.375, 984.375]),  # 0.925 × 675 = 624.375
    ],
)
def test_6_10a_and_6_10b(tmp_path, annex, grade, importance, upper, lower):
    results = combined(tmp_path, COLUMN, "6.10ab", importance, annex=annex, consequence_class=grade)
    assert sums(results, COLUMN, "6.10a", "QSW") == approx([upper])
    assert sums(results, COLUMN, "6.10b", "QSW") == approx(lower)
    assert check_of(named(results, "C1"), "steel.compression").effect == approx(1e3 * max(upper, *lower))


@pytest.mark.parametrize(
    ("annex", "characteristic", "frequent", "lasting"),
    [
        ("EN", [776, 756, 740], [600, 576, 572], 560),
        ("UA", [784, 756, 748], [624, 610, 606], 594),
        ("UK", [770, 750, 740], [600, 576, 572], 560),
    ],
)
def test_serviceability(tmp_path, annex, characteristic, frequent, lasting):
    results = combined(tmp_path, COLUMN, annex=annex, consequence_class="CC3")
    assert sums(results, COLUMN, "6.14b", "QSW") == approx(characteristic)
    found = sums(results, COLUMN, "6.15b")
    assert found[0] == approx(frequent[0])
    assert all(approx(value) in found for value in frequent)
    assert sums(results, COLUMN, "6.16b")[0] == approx(lasting)


@pytest.mark.parametrize(
    ("annex", "expression", "largest", "least"),
    [
        ("EN", "6.10", {"6.10": 9.9}, -5),
        ("EN", "6.10ab", {"6.10a": 7.275, "6.10b": 9.09}, -5),
        ("UA", None, {"6.10a": 9.405, "6.10b": 10.01}, -5.9),
        ("UK", "6.10ab", {"6.10a": 8.55, "6.10b": 9.495}, -5),
    ],
)
def test_a_roof_with_uplift(tmp_path, annex, expression, largest, least):
    results = combined(tmp_path, ROOF, expression, annex=annex, cases=ROOF_LOAD)
    assert {name: sums(results, ROOF, name)[0] for name in largest} == approx(largest)
    assert min(sums(results, ROOF, name)[-1] for name in largest) == approx(least)
    assert not together(results, "H", "S")
    assert not together(results, "H", "W")


def test_permanent_cases_are_factored_apart_unless_they_share_a_group(tmp_path):
    loads = {"G1": ("permanent", 100), "G2": ("permanent", -40)}
    assert sums(combined(tmp_path, loads), loads, "6.10") == approx([95, 81, 60, 46])
    cases = [{"name": name, "group": "one source"} for name in loads]
    assert sums(combined(tmp_path, loads, cases=cases), loads, "6.10") == approx([81, 60])


def test_the_spans_of_a_floor_act_apart_and_lead_together(tmp_path):
    loads = {"Q1": ("imposed", 10), "Q2": ("imposed", 20)}
    assert sums(combined(tmp_path, loads), loads, "6.10") == approx([45, 30, 15])


def test_cases_that_exclude_each_other(tmp_path):
    loads = {
        name: (action, 10) for action in ("wind", "snow", "imposed") for name in (f"{action}1", f"{action}2")
    }
    results = combined(tmp_path, loads)
    pairs = [together(results, f"{action}1", f"{action}2") for action in ("wind", "snow", "imposed")]
    assert pairs == [False, False, True]
    assert "case_group" in codes(results.assumptions)
    cases = [{"name": "wind2", "group": ""}, *({"name": f"imposed{n}", "group": "crane"} for n in (1, 2))]
    results = combined(tmp_path, loads, cases=cases)
    assert together(results, "wind1", "wind2")
    assert not together(results, "imposed1", "imposed2")


def test_wind_cases_that_the_file_combines_act_together(tmp_path):
    model, cases = column(dict.fromkeys(("East", "West", "Inside"), ("wind", 10)))
    for side in ("East", "West"):
        group(model, side, [cases[side], cases["Inside"]], "LOAD_COMBINATION")
    results = checked(model, tmp_path)
    assert together(results, "East", "Inside")
    assert not together(results, "East", "West")


@pytest.mark.parametrize(("in_combinations", "both"), [("", True), ("A", True), ("AB", False)])
def test_a_family_is_exclusive_only_where_the_file_takes_its_cases_in_turn(tmp_path, in_combinations, both):
    model, cases = column(dict.fromkeys("AB", ("imposed", 10)))
    group(model, "Floors", cases.values(), ActionType="VARIABLE_Q")
    for name in in_combinations:
        group(model, f"With {name}", [cases[name]], "LOAD_COMBINATION")
    assert together(checked(model, tmp_path), "A", "B") == both


def test_an_accidental_case_is_left_open_until_it_is_ignored(tmp_path):
    loads = {"G": ("permanent", 100), "A": ("accidental", 300)}
    assert named(combined(tmp_path, loads), "C1").status == "incomplete"
    results = combined(tmp_path, loads, cases=[{"name": "A", "action": "ignored"}])
    assert named(results, "C1").status == "pass"


def test_too_many_cases_give_the_heaviest_combination_but_no_pass(tmp_path):
    loads = {**ROOF, "W": ("wind", 1)} | {f"Q{n}": ("imposed", 10) for n in range(12)}
    results = combined(tmp_path, loads, cases=ROOF_LOAD)
    assert sums(results, loads, "6.10")[0] == approx(1.35 * 4 + 1.5 * (120 + 0.5 * 2.5 + 0.6))
    assert "too_many_combinations" in codes(results.findings)
    assert named(results, "C1").status == "incomplete"


def with_own_combinations(folder, combinations, loads=COLUMN, **analysis):
    model, cases = column(loads)
    for name, factors in combinations.items():
        combination = group(model, name, [], "LOAD_COMBINATION")
        for case, factor in factors.items():
            assign(model, combination, [cases[case]], factor)
    return checked(model, folder, consequence_class="CC3", analysis={"combinations": "file", **analysis})


def test_the_combinations_of_the_file_stand_as_they_are(tmp_path):
    own = {
        "ULS with services": {"G": 1.2, "Q": 1.6, "S": 1},
        "CO2": {"G": 1, "W": 1.4},
        "SLS1": {"G": 1, "Q": 1},
    }
    results = with_own_combinations(tmp_path, own, **WEIGHTLESS)
    found = {each.name: (each.limit_state, each.factors) for each in results.combinations[:3]}
    states = ("ULS", "ULS", "SLS-characteristic")
    assert found == {name: (state, own[name]) for name, state in zip(own, states, strict=True)}
    assert {each.expression for each in results.combinations[3:]} == {"6.15b", "6.16b"}
    assert check_of(named(results, "C1"), "steel.compression").effect == approx(1e6)


def test_added_self_weight_joins_the_combinations_of_the_file(tmp_path):
    results = with_own_combinations(tmp_path, {"A": {"G": 1.2}, "B": {"W": 1.5}, "Empty": {}})
    weights = [{"G": 1.2, "Self-weight": 1.2}, {"W": 1.5, "Self-weight": 1.35}, {"W": 1.5, "Self-weight": 1}]
    assert ultimate(results) == weights
    assert "case_not_combined" in codes(results.findings)


@pytest.mark.parametrize("loads", [COLUMN, {}])
@pytest.mark.parametrize("self_weight", [True, False])
def test_a_file_without_ultimate_combinations_cannot_supply_them(tmp_path, loads, self_weight):
    with pytest.raises(InputError, match="no ultimate combination"):
        with_own_combinations(tmp_path, {"Empty": {}}, loads, self_weight=self_weight)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"annex": "UA", "analysis": {"expression": "6.10"}}, "does not allow the expression 6.10"),
        ({"cases": [{"name": "Snow", "action": "snow"}]}, "no load case 'Snow'"),
    ],
)
def test_settings_that_cannot_be_met(tmp_path, settings, message):
    with pytest.raises(InputError, match=message):
        ifccheck.check(column(COLUMN)[0].save(tmp_path / "model.ifc"), ifccheck.Settings(**settings))
