"""`ifccheck check`"""

import argparse
from collections.abc import Sequence
from pathlib import Path

from rich.console import Console
from rich.text import Text

from ifccheck.cli import FORMATS, UNUSABLE, refuse
from ifccheck.export.files import write_whole
from ifccheck.export.terminal import print_summary
from ifccheck.model.errors import InputError
from ifccheck.pipeline import Run, run
from ifccheck.settings import Settings, annex_of, settings_for

_BY_WEIGHT = (UNUSABLE, 1, 3, 0)


def check_models(arguments: argparse.Namespace) -> int:
    """A model that cannot be used does not stop the others. The gravest exit code is returned."""
    settings = settings_for(arguments.settings, arguments.annex)
    annex_of(settings)  # a fault here is told once, not for each model
    models: list[Path] = list(dict.fromkeys(arguments.models))
    codes = []
    for model, stem in zip(models, _stems(models), strict=True):
        outputs = {name: arguments.out / f"{stem}{FORMATS[name]}" for name in arguments.formats}
        try:
            _protect(models, outputs)
            codes.append(_check(model, settings, outputs, arguments.strict))
        except InputError as error:
            codes.append(refuse(error))
    return min(codes, key=_BY_WEIGHT.index)


def _stems(models: Sequence[Path]) -> list[str]:
    """What the reports of each model are called. Models with the same name are numbered."""
    stems: list[str] = []
    for model in models:
        base = Path(model.name.removesuffix(".gz")).stem
        stem, count = base, 1
        while stem.casefold() in map(str.casefold, stems):
            count += 1
            stem = f"{base}-{count}"
        stems.append(stem)
    return stems


def _protect(models: Sequence[Path], outputs: dict[str, Path]) -> None:
    for output in outputs.values():
        if output.exists() and any(model.exists() and output.samefile(model) for model in models):
            raise InputError(
                f"{output}: this report would overwrite a model that is being checked. Choose another --out."
            )


def _check(model: Path, settings: Settings, outputs: dict[str, Path], strict: bool) -> int:
    with Console(stderr=True).status("") as status:

        def progress(stage: str) -> None:
            status.update(Text(f"{stage} {model.name}"))

        done = run(model, settings, progress)
        for name, path in outputs.items():
            progress(f"Writing {name} for")
            write_whole(path, _rendered(name, done))
    print_summary(done.results, list(outputs.values()), Console(), strict)
    return done.results.exit_code(strict)


def _rendered(name: str, done: Run) -> bytes:
    if name == "ifc":
        from ifccheck.ifc.annotate import annotated

        return annotated(done.document, done.results)
    if name == "xlsx":
        from ifccheck.export.workbook import render_workbook

        return render_workbook(done.results)
    from ifccheck.export.json_report import render_json

    return render_json(done.results)
