"""Sections from the tables, drawn as parametric profiles, as curves with arcs and as polygons."""

import math
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Section:
    """Its rings are right-angled corners (y, z, radius) in millimetres; the outer runs anticlockwise."""

    name: str
    kind: str
    sizes: dict
    corners: tuple

    def arcs(self):
        """For each ring and corner: the centre, radius, first angle and sweep of its arc."""
        for ring in self.corners:
            points = [complex(y, z) / 1000 for y, z, _ in ring]
            arcs = []
            for k, point in enumerate(points):
                arriving, leaving = (
                    v / abs(v) for v in (point - points[k - 1], points[(k + 1) % len(ring)] - point)
                )
                radius = ring[k][2] / 1000
                arcs.append(
                    (
                        point + radius * (leaving - arriving),
                        radius,
                        np.angle(-leaving),
                        np.angle(leaving / arriving),
                    )
                )
            yield arcs

    def rings(self, chords=8):
        """As polygons, in metres."""
        rings = []
        for arcs in self.arcs():
            points = np.concatenate([_on_arc(arc, chords if arc[1] else 0) for arc in arcs])
            rings.append(points[np.abs(points - np.roll(points, 1, axis=0)).max(axis=1) > 1e-9])
        return rings

    def profile(self, model, **position):
        return model.profile(self.kind, self.name, **position, **{k: v / 1000 for k, v in self.sizes.items()})

    def outline(self, model):
        draw = _composite_curve if model.old else _indexed_curve
        return model.outline(*(draw(model, arcs) for arcs in self.arcs()), name=self.name)


def _on_arc(arc, chords):
    centre, radius, start, sweep = arc
    points = centre + radius * np.exp(1j * np.linspace(start, start + sweep, chords + 1))
    return np.column_stack([points.real, points.imag])


def _pieces(arcs):
    """Each arc with its three points, and each straight edge with its two."""
    for k, arc in enumerate(arcs):
        points, following = _on_arc(arc, 2), _on_arc(arcs[(k + 1) % len(arcs)], 0)[0]
        if arc[1]:
            yield arc, points
        if math.dist(points[-1], following) > 1e-9:
            yield None, np.array([points[-1], following])


def _composite_curve(model, arcs):
    def curve(arc, points):
        if arc is None:
            return model.polyline(points)
        centre, radius, start, sweep = arc
        ends = (start % math.tau, (start + sweep) % math.tau)
        return model.arc((centre.real, centre.imag), radius, *ends, bool(sweep > 0))

    return model.composite([curve(*piece) for piece in _pieces(arcs)])


def _indexed_curve(model, arcs):
    pieces = [points for _, points in _pieces(arcs)]
    points, segments, first = np.concatenate([piece[:-1] for piece in pieces]), [], 0
    for piece in pieces:
        indices = [(first + k) % len(points) + 1 for k in range(len(piece))]
        segments.append(model.new("ArcIndex" if len(piece) == 3 else "LineIndex", indices))
        first += len(piece) - 1
    return model.new(
        "IndexedPolyCurve", model.new("CartesianPointList2D", model.coordinates(points)), segments
    )


def _box(b, h, r):
    return [(-b / 2, -h / 2, r), (b / 2, -h / 2, r), (b / 2, h / 2, r), (-b / 2, h / 2, r)]


def _symmetric(right):
    return ([*right, *((-y, z, r) for y, z, r in reversed(right))],)


IPE300 = Section(
    "IPE300",
    "IShape",
    {
        "OverallDepth": 300,
        "OverallWidth": 150,
        "WebThickness": 7.1,
        "FlangeThickness": 10.7,
        "FilletRadius": 15,
    },
    _symmetric(
        [(75, -150, 0), (75, -139.3, 0), (3.55, -139.3, 15), (3.55, 139.3, 15), (75, 139.3, 0), (75, 150, 0)]
    ),
)
UPE200 = Section(
    "UPE200",
    "UShape",
    {"Depth": 200, "FlangeWidth": 80, "WebThickness": 6, "FlangeThickness": 11, "FilletRadius": 13},
    (
        [
            (-40, -100, 0),
            (40, -100, 0),
            (40, -89, 0),
            (-34, -89, 13),
            (-34, 89, 13),
            (40, 89, 0),
            (40, 100, 0),
            (-40, 100, 0),
        ],
    ),
)
ANGLE = Section(
    "L150x100x10",
    "LShape",
    {"Depth": 150, "Width": 100, "Thickness": 10, "FilletRadius": 12, "EdgeRadius": 6},
    ([(-50, -75, 0), (50, -75, 0), (50, -65, 6), (-40, -65, 12), (-40, 75, 6), (-50, 75, 0)],),
)
TEE = Section(
    "1/2 IPE300",
    "TShape",
    {"Depth": 150, "FlangeWidth": 150, "WebThickness": 7.1, "FlangeThickness": 10.7, "FilletRadius": 15},
    _symmetric([(3.55, -75, 0), (3.55, 64.3, 15), (75, 64.3, 0), (75, 75, 0)]),
)
RHS = Section(
    "RHS200x100x8",
    "RectangleHollow",
    {"XDim": 100, "YDim": 200, "WallThickness": 8, "OuterFilletRadius": 12, "InnerFilletRadius": 8},
    (_box(100, 200, 12), _box(84, 184, 8)[::-1]),
)
CHS = Section(
    "CHS168.3x8",
    "CircleHollow",
    {"Radius": 84.15, "WallThickness": 8},
    (_box(168.3, 168.3, 84.15), _box(152.3, 152.3, 76.15)[::-1]),
)
FLAT = Section("120x40", "Rectangle", {"XDim": 40, "YDim": 120}, (_box(40, 120, 0),))
