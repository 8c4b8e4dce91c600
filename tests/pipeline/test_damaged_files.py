"""Seeded damage to whole models: each gives results or one clear error, and never a traceback."""

import random
import re

import pytest

import ifccheck
from ifccheck.export.json_report import render_json
from tests.geometry.builder import frame
from tests.support import ROOT

_CHANGES = (
    (r"#\d+(?=[,)])", lambda rng, count: f"#{rng.randrange(1, count + 20)}"),
    (r"#\d+(?=[,)])", lambda rng, count: "$"),
    (
        r"-?\d+\.\d*(E[-+]?\d+)?",
        lambda rng, count: rng.choice(["0.", "-1.", "1.E-30", "1.E30", "1.E308", "$", "'x'"]),
    ),
    (r"\.[A-Z_]+\.", lambda rng, count: rng.choice(["$", ".T.", ".NOTDEFINED."])),
    (r"'[^']*'", lambda rng, count: rng.choice(["$", "''", "7"])),
    (r"^.*$", lambda rng, count: ""),
)


def damaged(text, seed):
    rng = random.Random(seed)
    lines = text.splitlines()
    by_class = {}
    for index, line in enumerate(lines):
        if found := re.match(r"#\d+ ?= ?(\w+)", line):
            by_class.setdefault(found[1], []).append(index)
    for _ in range(rng.randint(1, 6)):
        index = rng.choice(rng.choice(list(by_class.values())))
        pattern, replacement = rng.choice(_CHANGES)
        if places := list(re.finditer(pattern, lines[index])):
            start, end = rng.choice(places).span()
            lines[index] = lines[index][:start] + replacement(rng, len(lines)) + lines[index][end:]
    return "\n".join(lines)


def survives(text, seed, path):
    path.write_text(damaged(text, seed))
    try:
        results = ifccheck.check(path)
    except ifccheck.InputError as error:
        return path.name in str(error)
    return bool(render_json(results)) and all(
        each.status == "pass" or each.checks or each.reasons for each in results.elements
    )


@pytest.mark.parametrize("seed", range(15))
def test_a_damaged_analysis_model(seed, tmp_path):
    assert survives((ROOT / "sample_models" / "mezzanine.ifc").read_text(), seed, tmp_path / "model.ifc")


@pytest.mark.parametrize("seed", range(15))
def test_a_damaged_building(seed, tmp_path):
    assert survives(frame("outline").file.to_string(), seed, tmp_path / "model.ifc")
