"""Reads boundary conditions: supports of nodes and releases of member ends."""

import math

from ifccheck.ifc.context import Context
from ifccheck.ifc.entities import Entity, number, unwrapped
from ifccheck.model.notes import Severity

# Programs that cannot say 'rigid' write a large round number. This is far above any real spring, in N/m or
# Nm/rad.
_RIGID_FROM = 1e13


def read_stiffness(context: Context, owner: Entity, unset: float) -> tuple[float, ...] | None:
    """The six stiffnesses of the condition on a connection or a relationship; None if it has none.

    `unset` is what a value that is left out stands for: free at a support, rigid in a joint.
    """
    condition = owner.AppliedCondition
    if condition is None:
        return None
    subject = [getattr(owner, "RelatingStructuralMember", owner)]
    if not condition.is_a("IfcBoundaryNodeCondition"):
        message = (
            "The condition at {} is not that of a point, and is left out. Give it as an "
            "IfcBoundaryNodeCondition."
        )
        context.note("condition_unread", Severity.ERROR, message, subject)
        return None
    stiffness = []
    for index in range(6):
        value = unwrapped(condition[index + 1])
        size = number(value)
        if isinstance(value, bool):
            stiffness.append(math.inf if value else 0.0)
        elif size is None:
            taken = "rigid" if unset else "free"
            context.note(
                "stiffness_unset",
                Severity.INFO,
                f"Stiffnesses left unset at {{}} are taken as {taken}.",
                subject,
            )
            stiffness.append(unset)
        else:
            kind = "LINEARSTIFFNESSUNIT" if index < 3 else "ROTATIONALSTIFFNESSUNIT"
            stiffness.append(_spring(context, size, kind, subject))
    return tuple(stiffness)


def _spring(context: Context, size: float, kind: str, subject: list[Entity]) -> float:
    if size == -1:
        if context.file.schema != "IFC2X3":
            message = "A stiffness of -1 at {} is read as rigid, as in IFC2X3. From IFC4 on, write TRUE."
            context.note("stiffness_minus_one", Severity.WARNING, message, subject)
        return math.inf
    if size < 0:
        message = "A negative stiffness at {} is taken as free. Give it a positive value."
        context.note("stiffness_negative", Severity.ERROR, message, subject)
        return 0.0
    readings = context.units.readings(kind)
    if size and len(readings) > 1:
        message = (
            f"The file declares no {kind}; springs at {{}} are read in its own units of force and length."
        )
        context.note("units_undeclared", Severity.WARNING, message, subject)
    stiffness = size * readings[0]
    return stiffness if stiffness < _RIGID_FROM else math.inf
