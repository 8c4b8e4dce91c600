"""Writes the sample models beside this file. From the project's root: python -m sample_models.make"""

from itertools import pairwise
from pathlib import Path

from sample_models.builder import HINGE, PINNED, Entity, Model, i_section, shape

IPE300 = i_section("IPE300", 300, 150, 7.1, 10.7, 15)
IPE450 = i_section("IPE450", 450, 190, 9.4, 14.6, 21)
HEA200 = i_section("HEA200", 190, 200, 6.5, 10, 18)
CHS114 = shape("IfcCircleHollowProfileDef", "CHS114.3x5 hot finished", Radius=57.15, WallThickness=5)


def mezzanine() -> Model:
    """A braced storage platform of 12 × 7.5 m: joists on girders on columns, with pinned joints."""
    model = Model("Mezzanine", length=1e-3, force=1e3)
    floor = model.case("Floor", "permanent", self_weight=(0, 0, -1))
    storage = [model.case(f"Storage bay {bay}", "imposed") for bay in (1, 2)]
    sway = [model.case(f"Wind {axis}", "wind") for axis in "XY"]
    lines, rows, level = (0.0, 6.0, 12.0), (0.0, 2.5, 5.0, 7.5), 3.5

    for number, x in enumerate(lines, start=1):
        for letter, y in zip("AB", (rows[0], rows[-1]), strict=True):
            model.node((x, y, 0), (*PINNED[:5], True), f"Base {letter}{number}")
            column = model.member(f"C-{letter}{number}", (x, y, 0), (x, y, level), HEA200)
            model.element("IfcColumn", column.Name, [column])
        ends = [(HINGE, None), (None, None), (None, HINGE)]
        bars = [
            model.member(f"G{number}.{index + 1}", (x, a, level), (x, b, level), IPE450, releases=ends[index])
            for index, (a, b) in enumerate(pairwise(rows))
        ]
        model.element("IfcBeam", f"G{number}", bars)
        model.point_load(sway[1], model.node((x, 0, level)), (0, 6e3, 0))

    for row, y in enumerate(rows, start=1):
        width = 1.25 if y in (rows[0], rows[-1]) else 2.5
        for bay, (a, b) in enumerate(pairwise(lines)):
            joist = model.member(
                f"J{row}.{bay + 1}", (a, y, level), (b, y, level), IPE300, releases=(HINGE, HINGE)
            )
            model.element("IfcBeam", joist.Name, [joist])
            model.line_load(floor, joist, (0, 0, -1.0e3 * width))
            model.line_load(storage[bay], joist, (0, 0, -5.0e3 * width))

    def brace(name: str, start: tuple[float, ...], end: tuple[float, ...]) -> Entity:
        return model.element(
            "IfcMember", name, [model.member(name, start, end, CHS114, kind="PIN_JOINED_MEMBER")]
        )

    for letter, y in zip("AB", (rows[0], rows[-1]), strict=True):
        brace(f"Brace {letter}", (0, y, 0), (6, y, level))
        model.point_load(sway[0], model.node((0, y, level)), (8e3, 0, 0))
    for number, x in enumerate(lines, start=1):
        brace(f"Brace {number}", (x, 0, 0), (x, rows[1], level))
    return model


SAMPLES = {"mezzanine.ifc": mezzanine}

if __name__ == "__main__":
    for file_name, make in SAMPLES.items():
        make().save(Path(__file__).parent / file_name)
