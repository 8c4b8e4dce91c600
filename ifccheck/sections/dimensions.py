"""Checks the dimensions of a standard shape, and names it by them."""

from math import isclose, isfinite

from ifccheck.model.section import Dimensions, Shape

MM = 1e-3
_SMALLEST, _LARGEST = 1e-7, 1e5  # m: wide enough to let a wrong unit be reported as one
_ONE_THICKNESS = (Shape.RHS, Shape.CHS, Shape.ANGLE)
# How many webs stand side by side in the width, and how many flanges lie in the depth.
_PLATES = {
    Shape.I: (1, 2),
    Shape.CHANNEL: (1, 2),
    Shape.TEE: (1, 1),
    Shape.ANGLE: (1, 1),
    Shape.RHS: (2, 2),
    Shape.CHS: (2, 2),
}


class SectionError(ValueError):
    """The dimensions or the outline describe no possible section."""


def millimetres(*sizes: float) -> str:
    """Sizes as a designation writes them: `150x150x6.3`."""
    return "x".join(f"{size / MM:.2f}".rstrip("0").rstrip(".") for size in sizes)


def describe(d: Dimensions) -> str:
    """A plain name that holds the sizes, such as `I300x150x7.1x10.7`. A rectangle's width comes first."""
    match d.shape:
        case Shape.I | Shape.CHANNEL | Shape.TEE:
            letter = {Shape.I: "I", Shape.CHANNEL: "U", Shape.TEE: "T"}[d.shape]
            return letter + millimetres(d.h, d.b, d.tw, d.tf)
        case Shape.RHS:
            square = millimetres(d.h) == millimetres(d.b)
            return ("SHS" if square else "RHS") + millimetres(d.h, d.b, d.tw)
        case Shape.CHS:
            return "CHS" + millimetres(d.h, d.tw)
        case Shape.ANGLE:
            return "L" + millimetres(d.h, d.b, d.tw)
        case Shape.RECTANGLE:
            return "RECT" + millimetres(d.b, d.h)
        case Shape.ROUND:
            return "ROUND" + millimetres(d.h)
        case Shape.GENERAL:
            return "OUTLINE" + millimetres(d.b, d.h)


def has_likely_size(d: Dimensions) -> bool:
    """Outside this range, the sizes were written in another unit."""
    return 5 * MM <= max(d.h, d.b) <= 5.0


def validate(d: Dimensions) -> None:
    """Raises `SectionError` unless the plates fit the overall size. Radii are checked as they are drawn."""
    if d.shape is Shape.GENERAL:
        raise SectionError("a general section needs an outline; its dimensions do not describe it")
    sizes = {"depth": d.h, "width": d.b}
    if d.shape in _PLATES:
        sizes |= {"web or wall thickness": d.tw, "flange thickness": d.tf}
    for label, size in sizes.items():
        if not (isfinite(size) and size > 0):
            raise SectionError(f"the {label} is {millimetres(size)} mm; it must be more than zero")
        if not _SMALLEST < size < _LARGEST:
            raise SectionError(f"the {label} is {size:.3g} m, which no section has")
    if not all(isfinite(value) and value >= 0 for value in (d.r, d.r2, d.slope)):
        raise SectionError("the radii and the flange slope must be zero or more")
    if d.shape in (Shape.CHS, Shape.ROUND) and not isclose(d.h, d.b, rel_tol=1e-6):
        raise SectionError(f"a round section has one diameter, not {millimetres(d.h, d.b)} mm")
    if d.shape in _ONE_THICKNESS and not isclose(d.tw, d.tf, rel_tol=1e-6):
        raise SectionError(f"this shape has one thickness, not {millimetres(d.tw, d.tf)} mm")
    webs, flanges = _PLATES.get(d.shape, (0, 0))
    for count, thickness, label in ((webs, d.tw, "width"), (flanges, d.tf, "depth")):
        if count * thickness >= sizes[label]:
            raise SectionError(
                f"a thickness of {millimetres(thickness)} mm fills the {label} "
                f"of {millimetres(sizes[label])} mm"
            )
