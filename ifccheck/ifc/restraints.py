"""Reads boundary conditions: supports of nodes and releases of member ends."""

import math

from ifccheck.ifc.context import Context
from ifccheck.ifc.entities import Entity, Unreadable, number, optional, unwrapped
from ifccheck.model.arrays import Floats
from ifccheck.model.building import Restraint
from ifccheck.model.notes import Severity

# Programs that cannot say 'rigid' write a large round number. This is far above any real spring, in N/m or
# Nm/rad.
_RIGID_FROM = 1e13
_SQUARE = 1e-6  # the cosine of what counts as a right angle


def condition_axes(context: Context, connection: Entity, placement: Floats) -> Floats:
    """The local axes of a point connection, as rows."""
    own = context.placements.of(optional(connection, "ConditionCoordinateSystem"))
    return (placement[:3, :3] @ own[:3, :3]).T


def read_support(context: Context, connection: Entity, placement: Floats) -> Restraint | None:
    """None for a plain node. A value that is left unset is free."""
    stiffness = _stiffness(context, connection.AppliedCondition, connection, unset=0.0)
    return Restraint(stiffness, condition_axes(context, connection, placement)) if any(stiffness) else None


def read_release(context: Context, relation: Entity, member: Entity) -> Restraint | None:
    """In the member's axes; None for a rigid joint. A value that is left unset is rigid."""
    stiffness = _stiffness(context, relation.AppliedCondition, member, unset=math.inf)
    if all(value == math.inf for value in stiffness):
        return None
    return Restraint(stiffness, context.placements.of(relation.ConditionCoordinateSystem)[:3, :3].T)


def _stiffness(
    context: Context, condition: Entity | None, subject: Entity, unset: float
) -> tuple[float, ...]:
    """Six values, or none where there is no condition. Findings name the `subject`."""
    if condition is None:
        return ()
    if not condition.is_a("IfcBoundaryNodeCondition"):
        raise Unreadable("its condition is not an IfcBoundaryNodeCondition")
    stiffness = []
    for index in range(6):
        value = unwrapped(condition[index + 1])
        if isinstance(value, bool):
            stiffness.append(math.inf if value else 0.0)
        elif value is None:
            message = f"Stiffnesses left unset at {{}} are taken as {'rigid' if unset else 'free'}."
            context.note("stiffness_unset", Severity.INFO, message, [subject])
            stiffness.append(unset)
        else:
            kind = "LINEARSTIFFNESSUNIT" if index < 3 else "ROTATIONALSTIFFNESSUNIT"
            stiffness.append(_spring(context, number(value), kind, subject))
    return tuple(stiffness)


def _spring(context: Context, size: float | None, kind: str, subject: Entity) -> float:
    if size == -1:
        if context.file.schema != "IFC2X3":
            message = "A stiffness of -1 at {} is read as rigid, as in IFC2X3. From IFC4 on, write TRUE."
            context.note("stiffness_minus_one", Severity.WARNING, message, [subject])
        return math.inf
    if size is None or size < 0:
        raise Unreadable("one of its stiffnesses is negative or not a number")
    readings = context.units.readings(kind)
    stiffness = size * readings[0]
    if stiffness >= _RIGID_FROM:
        return math.inf
    if size and len(readings) > 1:
        message = f"The file declares no {kind}. Springs at {{}} are read in its units of force and length."
        context.note("units_undeclared", Severity.WARNING, message, [subject])
    return stiffness


def held_in_plane(support: Restraint, normal: Floats) -> Restraint:
    """The support of a grillage, with the freedoms fixed that such a model does not have."""
    cosines = [abs(float(axis @ normal)) for axis in support.axes]
    unused = [cosine < _SQUARE for cosine in cosines] + [cosine > 1 - _SQUARE for cosine in cosines]
    pairs = zip(unused, support.stiffness, strict=True)
    return Restraint(tuple(math.inf if fixed else stiffness for fixed, stiffness in pairs), support.axes)
