"""Sections and outlines for the tests, in millimetres, drawn without the code under test."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
import shapely
from sectionproperties.pre import library

from ifccheck.model.section import Dimensions, Region, Shape

SHARED = Path(__file__).parents[3] / "shared"


def shared(relative):
    path = SHARED / relative
    if not path.exists():
        pytest.skip(f"../shared/{relative} is not beside the project")
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".json":
        return json.loads(text)
    return list(csv.DictReader(text.splitlines(), delimiter="\t" if path.suffix == ".tsv" else ","))


def mm(shape, *sizes, slope=0.0):
    return Dimensions(shape, *(size / 1000 for size in sizes), slope=slope)


def sizes_of(d):
    return [1000 * size for size in (d.h, d.b, d.tw, d.tf, d.r, d.r2)]


def outline(area):
    def ring(line):
        return tuple((y / 1000, z / 1000) for y, z in line.coords[:-1])

    return tuple(Region(ring(p.exterior), tuple(map(ring, p.interiors))) for p in shapely.get_parts(area))


def drawn(d, chords=8):
    """By sectionproperties, about the centre of its bounding box. A circle has `chords` sides."""
    h, b, tw, tf, r, r2 = sizes_of(d)
    n, alpha = chords + 1, np.degrees(np.arctan(d.slope))
    match d.shape:
        case Shape.I if d.slope:
            geometry = library.tapered_flange_i_section(h, b, tf, tw, r, r2, alpha, n)
        case Shape.I:
            geometry = library.i_section(h, b, tf, tw, r, n)
        case Shape.CHANNEL if d.slope:
            geometry = library.tapered_flange_channel(h, b, tf, tw, r, r2, alpha, n)
        case Shape.CHANNEL:
            geometry = library.channel_section(h, b, tf, tw, r, n)
        case Shape.TEE:
            geometry = library.tee_section(h, b, tf, tw, r, n)
        case Shape.ANGLE:
            geometry = library.angle_section(h, b, tw, r, r2, n)
        case Shape.RHS:
            geometry = library.rectangular_hollow_section(h, b, tw, r, n, r2)
        case Shape.CHS:
            return library.circular_hollow_section(h, tw, chords).geom
        case Shape.ROUND:
            return library.circular_section(h, chords).geom
        case Shape.RECTANGLE:
            geometry = library.rectangular_section(h, b)
    left, bottom, right, top = geometry.geom.bounds
    return shapely.transform(geometry.geom, lambda p: p - ((left + right) / 2, (bottom + top) / 2))


def moved(area, angle=0.0, mirrored=False, offset=(0.0, 0.0)):
    """As a `Profile` places its drawing. The offset is in metres."""

    def move(points):
        z = (points @ [-1 if mirrored else 1, 1j]) * np.exp(1j * angle) + 1000 * complex(*offset)
        return np.column_stack([z.real, z.imag])

    return shapely.transform(area, move)


def mismatch(area, dimensions, placement):
    """The share of an area that placed dimensions fail to cover, or cover in excess."""
    copy = moved(drawn(dimensions, 32), placement.angle, placement.mirrored, placement.offset)
    return shapely.symmetric_difference(area, copy, grid_size=1e-4).area / area.area


IPE300 = mm(Shape.I, 300, 150, 7.1, 10.7, 15)
HEA100 = mm(Shape.I, 96, 100, 5, 8, 12)
I20 = mm(Shape.I, 200, 100, 5.2, 8.4, 9.5, 4, slope=0.12)
UPE200 = mm(Shape.CHANNEL, 200, 80, 6, 11, 13)
SLOPED_CHANNEL = mm(Shape.CHANNEL, 160, 64, 5, 8.4, 8.5, 3.5, slope=0.1)
TEE = mm(Shape.TEE, 150, 150, 7.1, 10.7, 15)
EQUAL_ANGLE = mm(Shape.ANGLE, 75, 75, 6, 6, 9, 4.5)
UNEQUAL_ANGLE = mm(Shape.ANGLE, 150, 100, 10, 10, 12, 6)
HOT_RHS = mm(Shape.RHS, 200, 100, 8, 8, 12, 8)
COLD_SHS = mm(Shape.RHS, 100, 100, 5, 5, 10, 5)
RECTANGLE = mm(Shape.RECTANGLE, 500, 300)
STANDARD = [
    IPE300,
    HEA100,
    I20,
    UPE200,
    SLOPED_CHANNEL,
    TEE,
    EQUAL_ANGLE,
    UNEQUAL_ANGLE,
    HOT_RHS,
    COLD_SHS,
    RECTANGLE,
]
