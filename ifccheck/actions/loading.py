"""Puts the model's actions, and the weight of its members, on the bars of the frame."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ifccheck.actions.cases import LoadCase
from ifccheck.model.arrays import Floats
from ifccheck.model.building import AnalysisModel, Gap, LineAction, NodeAction, PointAction, ThermalAction
from ifccheck.model.frame import ALONG, AT_NODE, AT_POINT, STRAIN, Loads
from ifccheck.model.notes import some
from ifccheck.structure.idealise import Structure

G = 9.81  # m/s²
_AT_END = 1e-4  # m: a point load this near the end of a bar acts on the end


@dataclass(frozen=True, eq=False)
class Loading:
    given: Loads  # what the file applies
    all: Loads  # with self-weight
    gaps: tuple[Gap, ...]


def load_frame(model: AnalysisModel, structure: Structure, cases: Sequence[LoadCase]) -> Loading:
    lengths, origin, sense = (
        structure.frame.lengths.tolist(),
        structure.origin.tolist(),
        structure.sense.tolist(),
    )
    nodal, point, line, strain, settlement = rows = [list[tuple[Any, ...]]() for _ in range(5)]
    stranded = []
    for action in model.actions:
        if not cases[action.case].loaded:
            continue
        if isinstance(action, NodeAction):
            if (node := structure.node_of[action.connection]) < 0:
                stranded.append(model.connections[action.connection].name)
            else:
                (settlement if action.settlement else nodal).append((action.case, node, action.value))
            continue
        bars = structure.bars_of[action.member]
        if isinstance(action, ThermalAction):
            strain += [(action.case, bar, _free_strain(structure, bar, action.value)) for bar in bars]
        elif isinstance(action, PointAction):
            places = {bar: sense[bar] * (action.position - origin[bar]) for bar in bars}
            bar = min(bars, key=lambda bar: max(-places[bar], places[bar] - lengths[bar]))
            point.append((action.case, bar, _snapped(places[bar], lengths[bar]), action.value))
        else:
            line += filter(None, (_share(action, bar, origin[bar], sense[bar], lengths[bar]) for bar in bars))

    dtypes = (AT_NODE, AT_POINT, ALONG, STRAIN, AT_NODE)
    given = Loads(len(cases), *(np.array(table, dtype) for table, dtype in zip(rows, dtypes, strict=True)))
    text = (
        f"Loads on nodes that no bar reaches are not applied: {some(stranded, 50)}. Join each to the frame."
    )
    gaps = (Gap("load_not_applied", text),) if stranded else ()
    return Loading(given, given + _self_weight(structure, cases), gaps)


def _snapped(x: float, length: float) -> float:
    if x < _AT_END:
        return 0.0
    return length if x > length - _AT_END else x


def _share(
    action: LineAction, bar: int, origin: float, sense: float, length: float
) -> tuple[Any, ...] | None:
    """The row for the part of a line load that lies on one bar."""
    a, b = (sense * (position - origin) for position in action.positions)
    low, high = max(min(a, b), 0.0), min(max(a, b), length)
    if high - low < 1e-9:
        return None
    start, stop = action.values
    if low == a and high == b:
        return action.case, bar, (low, high), action.values
    return action.case, bar, (low, high), [start + (x - a) / (b - a) * (stop - start) for x in (low, high)]


def _free_strain(structure: Structure, bar: int, temperatures: Floats) -> Floats:
    """The warmer face grows longer, so the bar curves away from it."""
    kind, axes = structure.kind[bar], structure.frame.axes[bar]
    middle = structure.origin[bar] + structure.sense[bar] * structure.frame.lengths[bar] / 2
    member_axes = structure.members[structure.member[bar]].path.at(middle)[0].axes
    cosines = member_axes[1:] @ axes[1:].T
    sizes = structure.sections[kind].dimensions
    gradient = temperatures[1:] / (np.abs(cosines) @ [sizes.b, sizes.h])
    strain: Floats = structure.kinds[kind].material.expansion * np.array(
        [temperatures[0], *(-gradient @ cosines)]
    )
    return strain


def _self_weight(structure: Structure, cases: Sequence[LoadCase]) -> Loads:
    kinds = zip(structure.kinds, structure.sections, strict=True)
    weight = G * np.array([kind.material.density * section.A for kind, section in kinds])[structure.kind]
    tables = [np.zeros(0, ALONG)]
    for index, case in enumerate(cases):
        if case.loaded and case.self_weight:
            bars = np.flatnonzero(np.isin(structure.member, case.weighs) | (not case.weighs))
            rows = np.zeros(len(bars), ALONG)
            rows["case"], rows["bar"], rows["x"][:, 1] = index, bars, structure.frame.lengths[bars]
            rows["value"][:, :, :3] = weight[bars, None, None] * np.array(case.self_weight)
            tables.append(rows)
    return Loads(len(cases), line=np.concatenate(tables))
