"""Which analysis model each item belongs to, and what that model calls global."""

from collections import defaultdict

import numpy as np

from ifccheck.ifc.context import Context
from ifccheck.ifc.entities import MALFORMED, Entity, Unreadable, instances, optional, related
from ifccheck.ifc.placement import IDENTITY
from ifccheck.ifc.relations import Links
from ifccheck.model.arrays import Floats
from ifccheck.model.frame import connected


class AnalysisModels:
    """An item that is in no model goes with the first."""

    def __init__(self, context: Context, joints: Links) -> None:
        """`joints` leads from each member to its connections."""
        self._context = context
        self.misplaced: list[Entity] = []  # models whose SharedPlacement cannot be read
        models = instances(context.file, "IfcStructuralAnalysisModel")
        self._models = models
        self._numbers = {model.id(): number for number, model in enumerate(models)}
        self._model_of: dict[int, int] = {}
        self._loading = loading_models(context)
        sharing = self._assign(models, joints) if len(models) > 1 else []
        pairs = np.array(sharing, dtype=np.intp).reshape(-1, 2)
        self._labels: list[int] = connected(max(len(models), 1), pairs).tolist()
        self._origins = [self._origin(number, model) for number, model in enumerate(models or [None])]

    def origin(self, item: Entity) -> Floats:
        """The placement that the item's model calls global."""
        return self._origins[self._number(item)]

    def placement(self, item: Entity, owner: Entity | None = None) -> Floats:
        """The item's own placement, or else that of the model that it or its `owner` is in."""
        own = item.ObjectPlacement
        return self.origin(owner or item) if own is None else self._context.placements.of(own)

    def grillage_normal(self, item: Entity) -> Floats | None:
        """The normal of the item's model, if that is a plane one which is loaded across its plane."""
        model = self._models[self._number(item)] if self._models else None
        if optional(model, "PredefinedType") != "OUT_PLANE_LOADING_2D":
            return None
        plane = self._context.placements.of(optional(model, "OrientationOf2DPlane"))
        return (self.origin(item) @ plane)[:3, 2]

    def label(self, item: Entity) -> int:
        """A number that models with an item in common share."""
        return self._labels[self._number(item)]

    def labels_loaded_by(self, group: Entity) -> set[int]:
        """Empty where there is one model, or the file does not say."""
        return {self._labels[self._numbers[model.id()]] for model in self._loading.get(group.id(), ())}

    def _number(self, item: Entity) -> int:
        return self._model_of.get(item.id(), 0)

    def _assign(self, models: list[Entity], joints: Links) -> list[tuple[int, int]]:
        """Give each item its first model. Returns the pairs of models that have an item in common."""
        context = self._context
        items = [
            (number, item)
            for number, model in enumerate(models)
            for item in context.relations.grouped.all(model)
            if item.is_a("IfcStructuralItem")
        ]
        sharing = [(number, self._model_of.setdefault(item.id(), number)) for number, item in items]
        for number, item in items:
            for other in (*joints.all(item), *context.relations.parts.all(item), *context.hosts(item)):
                self._model_of.setdefault(other.id(), number)
        for step_id, loaded in self._loading.items():
            self._model_of.setdefault(step_id, self._numbers[loaded[0].id()])
        return sharing

    def _origin(self, number: int, model: Entity | None) -> Floats:
        shared = optional(model, "SharedPlacement")
        try:
            return self._common_placement(number) if shared is None else self._context.placements.of(shared)
        except (Unreadable, *MALFORMED):
            # A member whose own placement is broken is reported as it is read.
            self.misplaced += [] if shared is None else [model]
            return IDENTITY

    def _common_placement(self, number: int) -> Floats:
        """What stands in for a SharedPlacement: the one that all members have, or else the world.

        A lone member may be placed along its own axis, so its nodes must bear it out.
        """
        items = self._items(number, "IfcStructuralCurveMember")
        if len(items) == 1:
            items += self._items(number, "IfcStructuralPointConnection")
        placements = [item.ObjectPlacement for item in items]
        if len(items) < 2 or any(each is None for each in placements):
            return IDENTITY
        matrices = np.array([self._context.placements.of(each) for each in placements])
        return np.asarray(matrices[0]) if np.abs(matrices - matrices[0]).max() < 1e-9 else IDENTITY

    def _items(self, number: int, ifc_class: str) -> list[Entity]:
        return [item for item in instances(self._context.file, ifc_class) if self._number(item) == number]


def loading_models(context: Context) -> dict[int, list[Entity]]:
    """By the step id of a load group or an action: the models that it loads, in a file with several."""
    models = instances(context.file, "IfcStructuralAnalysisModel")
    loading: dict[int, list[Entity]] = defaultdict(list)
    for model in models if len(models) > 1 else ():
        queue = list(related(model.LoadedBy))
        seen = set()
        for item in queue:
            if item.id() not in seen:
                seen.add(item.id())
                loading[item.id()].append(model)
                queue += context.relations.grouped.all(item)
    return dict(loading)
