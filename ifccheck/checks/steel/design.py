"""The design of a frame's steel members: their utilisations, and all that is assumed or left open."""

from collections.abc import Iterator
from dataclasses import replace

from ifccheck.checks.remarks import Assumed, Doubt
from ifccheck.checks.steel.assumptions import steel_assumptions
from ifccheck.checks.steel.doubts import steel_doubts
from ifccheck.checks.steel.utilisations import Utilisations


class SteelDesign(Utilisations):
    def doubts(self) -> Iterator[Doubt]:
        return (replace(each, bars=each.bars & self.bars) for each in steel_doubts(self))

    def assumptions(self) -> Iterator[Assumed]:
        return (replace(each, bars=each.bars & self.bars) for each in steel_assumptions(self))
