"""Changes how a profile is described without moving it on its member."""

from dataclasses import replace
from math import pi, remainder

from ifccheck.model.section import Profile, Shape


def upright(profile: Profile) -> Profile:
    """The same profile with h >= b, if it is a rectangle, a rectangular tube or an angle."""
    d = profile.dimensions
    if d is None or d.h >= d.b or d.shape not in (Shape.RECTANGLE, Shape.RHS, Shape.ANGLE):
        return profile
    swapped = replace(d, h=d.b, b=d.h)
    if d.shape is Shape.ANGLE:  # its legs change places by a reflection in the line y = z
        return placed(Profile("", swapped, angle=-pi / 2, mirrored=True), profile)
    return replace(profile, dimensions=swapped, angle=remainder(profile.angle + pi / 2, 2 * pi))


def placed(inner: Profile, outer: Profile) -> Profile:
    """`inner`, whose placement is in the drawing of `outer`, under the name and on the member of `outer`."""
    moved = inner.moved(outer.mirrored, outer.angle, outer.offset)
    return replace(moved, name=outer.name, angle=remainder(moved.angle, 2 * pi))
