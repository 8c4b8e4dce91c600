"""Changes how a profile is described without moving it on its member."""

from dataclasses import replace
from math import cos, pi, remainder, sin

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
    hand = -1 if outer.mirrored else 1
    y, z = hand * inner.offset[0], inner.offset[1]
    c, s = cos(outer.angle), sin(outer.angle)
    return replace(
        inner,
        name=outer.name,
        angle=remainder(outer.angle + hand * inner.angle, 2 * pi),
        mirrored=outer.mirrored != inner.mirrored,
        offset=(outer.offset[0] + c * y - s * z, outer.offset[1] + s * y + c * z),
    )
