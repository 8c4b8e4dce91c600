"""How much of each real model is read. From the project's root:

    python -m benchmarks.corpus [FOLDER]

FOLDER holds the IFC files, and is ../shared/models by default. The output is a Markdown table.
"""

import sys
import time
from dataclasses import dataclass
from pathlib import Path

from ifccheck import InputError, Settings
from ifccheck.ifc.reader import read_building
from ifccheck.model.results import Status
from ifccheck.pipeline import run

LINEAR = ("IfcBeam", "IfcColumn", "IfcMember", "IfcStructuralCurveMember")
COLUMNS = (
    "File",
    "Linear members",
    "Not structural",
    "Axis and section",
    "Share",
    "Plates read",
    "Spaces read",
    "Seconds",
)


@dataclass(frozen=True)
class Tally:
    linear: int
    structural: int
    read: int  # of the structural ones: those with an axis and a section
    plates: tuple[int, int]  # read, and all
    spaces: tuple[int, int]
    seconds: float

    def row(self, name: str) -> tuple[object, ...]:
        share = f"{self.read / self.structural:.1%}" if self.structural else ""
        counts = (f"{read} of {whole}" if whole else "" for read, whole in (self.plates, self.spaces))
        return (
            name,
            self.linear,
            self.linear - self.structural,
            self.read,
            share,
            *counts,
            f"{self.seconds:.1f}",
        )


def tally(path: Path) -> Tally:
    started = time.perf_counter()
    done = run(path, Settings())
    seconds = time.perf_counter() - started
    linear = [each for each in done.results.elements if each.ifc_class.startswith(LINEAR)]
    structural = [each for each in linear if each.status is not Status.NOT_STRUCTURAL]
    building = read_building(done.document, "auto")
    plates = [body for body in building.bodies.values() if not body.linear]
    return Tally(
        len(linear),
        len(structural),
        sum(bool(each.length and each.section) for each in structural),
        (sum(body.shape is not None for body in plates), len(plates)),
        (sum(space.footprint is not None for space in building.spaces), len(building.spaces)),
        seconds,
    )


def total(tallies: list[Tally]) -> Tally:
    def summed(name: str) -> tuple[int, int]:
        return sum(getattr(each, name)[0] for each in tallies), sum(
            getattr(each, name)[1] for each in tallies
        )

    linear, structural, read = (
        sum(getattr(each, name) for each in tallies) for name in ("linear", "structural", "read")
    )
    return Tally(
        linear, structural, read, summed("plates"), summed("spaces"), sum(each.seconds for each in tallies)
    )


def main(folder: Path) -> None:
    def show(cells: tuple[object, ...]) -> None:
        print("|", " | ".join(map(str, cells)), "|", flush=True)

    paths = sorted(folder.glob("*.ifc"))
    if not paths:
        raise SystemExit(f"There is no IFC file in {folder}.")
    show(COLUMNS)
    show(("---", *["---:"] * (len(COLUMNS) - 1)))
    tallies = []
    for path in paths:
        try:
            tallies.append(tally(path))
            show(tallies[-1].row(path.stem))
        except InputError as error:
            print(error, file=sys.stderr)
    show(total(tallies).row("**All**"))


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "../shared/models"))
