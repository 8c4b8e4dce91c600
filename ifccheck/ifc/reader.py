"""Reads a whole file into a `Building`."""

from dataclasses import replace

from ifccheck.ifc.actions import ActionReader
from ifccheck.ifc.context import Context
from ifccheck.ifc.document import Document
from ifccheck.ifc.entities import instances
from ifccheck.ifc.frame_reader import FrameReader
from ifccheck.ifc.load_groups import read_load_groups
from ifccheck.ifc.load_values import LoadValues
from ifccheck.ifc.physical import PhysicalReader
from ifccheck.model.building import AnalysisModel, Building
from ifccheck.model.notes import Severity


def read_building(document: Document, undeclared_units: str) -> Building:
    context = Context(document.file, str(document.path))
    if "LENGTHUNIT" not in context.units.declared:
        message = "The file declares no unit of length, and is read in metres. Give the project its units."
        context.note("units_undeclared", Severity.ERROR, message)
    frame = FrameReader(context)
    frame.read()
    values = LoadValues(context, undeclared_units)
    analysis = _with_loads(frame, values)

    physical = PhysicalReader(context)
    bodies = {entity.id(): physical.body(entity) for entity in physical.elements()}
    shown = {each.id() for member in frame.listed for each in context.hosts(member) or [member]}
    return Building(
        tuple(context.element(document.file.by_id(step_id)) for step_id in sorted(shown | bodies.keys())),
        analysis,
        bodies,
        physical.spaces(),
        physical.storeys(),
        frame.unreadable,
        tuple(values.assumptions),
        context.findings(),
    )


def _with_loads(frame: FrameReader, values: LoadValues) -> AnalysisModel:
    if not frame.listed:
        return AnalysisModel()
    actions = instances(frame.context.file, "IfcStructuralAction")
    groups = read_load_groups(frame.context, actions, frame.origin(frame.listed[0])[:3, :3])
    loads = ActionReader(frame, values)
    gaps = loads.read(actions, groups.shares)
    cases = (replace(case, weighs=tuple(loads.weighs[index])) for index, case in enumerate(groups.cases))
    return AnalysisModel(
        tuple(frame.connections),
        tuple(frame.members),
        tuple(cases),
        groups.combinations,
        tuple(loads.actions),
        (*frame.gaps, *gaps),
    )
