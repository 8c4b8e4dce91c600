"""Draws the parametric shapes as rings of points about the centre of their bounding box."""

import math
from collections.abc import Sequence

import numpy as np

from ifccheck.ifc.geometry.curves import arc
from ifccheck.model.arrays import Floats
from ifccheck.model.section import Dimensions, Shape

Corner = tuple[float, float, float]  # y, z and the radius that rounds it


def rings_of(d: Dimensions) -> list[Floats]:
    """The outer ring, then the void if there is one."""
    match d.shape:
        case Shape.ROUND:
            return [ellipse(d.b, d.h)]
        case Shape.CHS:
            return [ellipse(d.b, d.h), ellipse(d.b - 2 * d.tw, d.h - 2 * d.tw)]
        case Shape.RECTANGLE:
            return [box(d.b, d.h, 0.0)]
        case Shape.RHS:
            return [box(d.b, d.h, d.r), box(d.b - 2 * d.tw, d.h - 2 * d.tf, d.r2)]
    return [_rounded(_open_corners(d))]


def _open_corners(d: Dimensions) -> list[Corner]:
    y, z = d.b / 2, d.h / 2
    if d.shape is Shape.ANGLE:
        inner_y, inner_z = d.tw - y, d.tf - z
        toes = [(y, inner_z, d.r2), (inner_y, inner_z, d.r), (inner_y, z, d.r2)]
        return [(-y, -z, 0), (y, -z, 0), *toes, (-y, z, 0)]
    if d.shape is Shape.CHANNEL:
        top = [*_flange(d, d.tw - y), (-y, z, 0)]
        return [*_flipped(top, z=-1), *top]
    top = _flange(d, d.tw / 2)
    side = [(d.tw / 2, -z, 0.0), *top] if d.shape is Shape.TEE else [*_flipped(top, z=-1), *top]
    return [*side, *_flipped(side, y=-1)]


def _flange(d: Dimensions, web_face: float) -> list[Corner]:
    """The right-hand outstand of a top flange, from its root to its upper tip."""
    y, z = d.b / 2, d.h / 2
    rise = d.slope * (y - web_face) / 2
    return [(web_face, z - d.tf - rise, d.r), (y, z - d.tf + rise, d.r2), (y, z, 0.0)]


def _flipped(corners: Sequence[Corner], y: int = 1, z: int = 1) -> list[Corner]:
    """A mirror image, in the order that goes on round the ring."""
    return [(y * across, z * up, radius) for across, up, radius in reversed(corners)]


def asymmetric_i(bottom: Dimensions, top: Dimensions) -> Floats:
    side = [*_flipped(_flange(bottom, bottom.tw / 2), z=-1), *_flange(top, top.tw / 2)]
    return _rounded([*side, *_flipped(side, y=-1)])


def lipped_channel(h: float, b: float, t: float, lip: float, radius: float) -> Floats:
    y, z, outer = b / 2, h / 2, radius + t if radius else 0.0
    inside = [(t - y, z - t, radius), (y - t, z - t, radius), (y - t, z - lip, 0.0)]
    top = [*inside, (y, z - lip, 0.0), (y, z, outer), (-y, z, outer)]
    return _rounded([*_flipped(top, z=-1), *top])


def zed(h: float, b: float, tw: float, tf: float, root: float, toe: float) -> Floats:
    """Its top flange points towards -y."""
    web, tip, z = tw / 2, b - tw / 2, h / 2
    bottom = [(-web, -z, 0.0), (tip, -z, 0.0), (tip, tf - z, toe), (web, tf - z, root)]
    return _rounded([*bottom, *((-across, -up, radius) for across, up, radius in bottom)])


def trapezium(bottom: float, top: float, h: float, shift: float) -> Floats:
    points = np.array([(0.0, 0.0), (bottom, 0.0), (shift + top, h), (shift, h)])
    centred: Floats = points - (points.min(axis=0) + points.max(axis=0)) / 2
    return centred


def ellipse(width: float, height: float) -> Floats:
    return arc(0.0, math.tau)[:-1] @ np.diag([width / 2, height / 2])


def box(width: float, height: float, radius: float) -> Floats:
    signs = ((-1, -1), (1, -1), (1, 1), (-1, 1))
    return _rounded([(y * width / 2, z * height / 2, radius) for y, z in signs])


def _rounded(corners: Sequence[Corner]) -> Floats:
    """A polygon with arcs in its corners. An arc that has no room is made smaller."""
    points = [complex(y, z) for y, z, _ in corners]
    ring: list[complex] = []
    for index, (point, (_, _, radius)) in enumerate(zip(points, corners, strict=True)):
        following = (index + 1) % len(points)
        before, after = point - points[index - 1], points[following] - point
        turn = float(np.angle(after / before)) if radius > 0 and before and after else 0.0
        if abs(turn) < 1e-6:
            ring.append(point)
            continue
        room = min(
            abs(before) * radius / (radius + corners[index - 1][2]),
            abs(after) * radius / (radius + corners[following][2]),
        )
        tangent = math.tan(turn / 2)
        setback, heading = min(radius * abs(tangent), room), before / abs(before)
        inwards = 1j * heading * setback / tangent
        ring += (point - setback * heading + inwards * (1 - arc(0.0, turn) @ np.array([1, 1j]))).tolist()
    return np.array([(point.real, point.imag) for point in ring])
