import pytest

from ifccheck.library.case_names import first_match, load_case_names
from ifccheck.library.files import Mappings

NAMES = load_case_names(Mappings())
ACTIONS = {
    "permanent": [
        "G",
        "Gk 2",
        "Superimposed dead",
        "Eigengewicht",
        "Власна вага",
        "Dead: thermal insulation",
    ],
    "imposed": ["Q1", "Live", "Nutzlast", "Non-permanent", "Nichtständige Last", "Temporary, variable"],
    "snow": ["S", "Schnee links", "Сніг"],
    "wind": ["Wx", "W+Y", "Vent X", "Вітер"],
    "temperature": ["T-Verlauf", "Thermal"],
    "seismic": ["EQX", "Erdbeben"],
    "accidental": ["Fire", "Impact"],
    None: ["LC1", "Windows", "Walls", "Fire protection", "Thermal insulation", "Services"],
}
STATES = {
    "ULS": ["ULS1", "ULS with services", "ELU quasi"],
    "SLS-characteristic": ["SLS_1", "GZG", "Serviceability 2"],
    "SLS-frequent": ["SLS frequent"],
    "SLS-quasi-permanent": ["SLS quasi-permanent"],
    None: ["CO1", "Dead + services", "Panels"],
}


@pytest.mark.parametrize(("table", "expected"), [(NAMES.actions, ACTIONS), (NAMES.limit_states, STATES)])
def test_names(table, expected):
    wanted = {name: key for key, names in expected.items() for name in names}
    assert {name: first_match(table, name) for name in wanted} == wanted


def test_a_users_patterns_come_first(tmp_path):
    (tmp_path / "load_cases.toml").write_text("[actions]\npermanent = ['^W1$']\n")
    names = load_case_names(Mappings(tmp_path))
    assert [first_match(names.actions, name) for name in ("W1", "W2", "Dead")] == [
        "permanent",
        "wind",
        "permanent",
    ]
