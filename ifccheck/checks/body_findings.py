"""Findings on the bodies of building elements: missing, implausible, doubled or wrongly flagged."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.spatial import KDTree

from ifccheck.checks.model_findings import finding_on
from ifccheck.model.arrays import dot
from ifccheck.model.notes import Finding, Severity
from ifccheck.model.solids import MemberShape, PlateShape
from ifccheck.structure.built import Built

# Beyond these, in metres, the unit is probably wrong.
_LONGEST, _DEEPEST, _THICKEST = 150.0, 6.0, 5.0
_PROBES = (0.15, 0.5, 0.85)  # where along a member another is looked for
_WITHIN = 0.4  # of the narrower section's width: axes nearer than this overlap


def body_findings(built: Sequence[Built], analysed: set[int]) -> Iterator[Finding]:
    """`analysed` holds the step ids of the elements that the analysis model stands for; they need no body."""
    structural = [each for each in built if not each.not_structural]
    unsaid = [each for each in built if each.kinds[0].settings.structural is None]
    for code, severity, text, found in (
        (
            "no_geometry",
            Severity.WARNING,
            "The shape of these elements cannot be read: {}. Each has the cause among its reasons.",
            [each for each in structural if each.body.problem and each.element.step_id not in analysed],
        ),
        (
            "implausible_size",
            Severity.WARNING,
            "These elements are implausibly large: {}. Check the file's unit of length.",
            list(filter(_is_huge, structural)),
        ),
        (
            "zero_size",
            Severity.INFO,
            "These elements have next to no size, and are taken as placeholders: {}. Leave them out of the "
            "export.",
            [each for each in built if each.not_structural and each.not_structural.code == "placeholder"],
        ),
        (
            "overlapping_members",
            Severity.WARNING,
            "These members run inside one another: {}. Delete the copies, or cut them back.",
            _overlapping(structural),
        ),
        (
            "load_bearing_flag",
            Severity.WARNING,
            "These are marked as not load-bearing, but look like members, and are taken as such: {}. "
            "Correct LoadBearing, or set structural = false.",
            [
                each
                for each in unsaid
                if each.body.linear and each.body.load_bearing is False and not each.not_structural
            ],
        ),
        (
            "load_bearing_flag",
            Severity.WARNING,
            "These are marked as load-bearing, but are too small or too soft for that: {}. Correct "
            "LoadBearing, or the element.",
            [each for each in unsaid if each.body.load_bearing and each.not_structural],
        ),
    ):
        if found:
            yield finding_on([each.element for each in found], code, severity, text)


def _is_huge(built: Built) -> bool:
    shape = built.body.shape
    if isinstance(shape, PlateShape):
        return shape.thickness > _THICKEST
    depths = (kind.section.dimensions.h for kind in built.kinds if kind.section)
    return (built.length or 0.0) > _LONGEST or max(depths, default=0.0) > _DEEPEST


def _overlapping(built: Sequence[Built]) -> list[Built]:
    """The members whose axis runs along and within another's section."""
    rows = [
        (index, min(section.dimensions.b, section.dimensions.h), *stretch.start, *stretch.end)
        for index, each in enumerate(built)
        if isinstance(shape := each.body.shape, MemberShape)
        and not shape.from_parts
        and (section := each.kinds[0].section)
        for strand in shape.strands
        for stretch in strand
    ]
    if not rows:
        return []
    table = np.array(rows)
    owner, width, start, end = table[:, 0].astype(int), table[:, 1], table[:, 2:5], table[:, 5:]
    length = np.linalg.norm(end - start, axis=1)
    along = (end - start) / length[:, None]
    probes = np.concatenate([start + share * (end - start) for share in _PROBES])
    near = KDTree(probes).query_ball_point((start + end) / 2, length / 2)
    outer = np.repeat(np.arange(len(table)), [len(found) for found in near])
    probe = np.concatenate(near).astype(int)
    inner = probe % len(table)
    aside = np.linalg.norm(np.cross(probes[probe] - start[outer], along[outer]), axis=1)
    inside = (np.abs(dot(along[outer], along[inner])) > 0.999) & (
        aside < _WITHIN * np.minimum(width[outer], width[inner])
    )
    inside &= owner[outer] != owner[inner]
    return [built[index] for index in np.union1d(owner[outer[inside]], owner[inner[inside]])]
