"""The results as JSON, in SI units. `reports/results.schema.json` describes the format.

Each check, note, case and combination takes one line, so that two runs compare well line by line.
"""

import json
import re
from collections.abc import Iterable

from ifccheck.model.notes import Assumption
from ifccheck.model.results import Check, ElementResult, Results
from ifccheck.version import VERSION

FORMAT = 1

_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False, default=float).encode


def render_json(results: Results) -> bytes:
    """The JSON report in UTF-8. The same results give the same bytes."""
    model = results.model
    heading = {
        "format": FORMAT,
        "version": VERSION,
        "model": {"file": model.file, "sha256": model.sha256, "schema": model.schema, "source": model.source},
        "annex": results.annex,
        "edition": results.edition,
        "consequence_class": results.consequence_class,
        "standards": results.standards,
        "summary": results.summary,
    }
    lists: dict[str, Iterable[str]] = {
        "elements": map(_element, results.elements),
        "load_cases": (
            _line(name=c.name, action=c.action, category=c.category, applied=c.applied, reactions=c.reactions)
            for c in results.load_cases
        ),
        "supports": (
            _line(name=s.name, position=s.position, reactions=dict(s.reactions)) for s in results.supports
        ),
        "combinations": (
            _line(name=c.name, limit_state=c.limit_state, expression=c.expression, factors=dict(c.factors))
            for c in results.combinations
        ),
        "parameters": (
            _line(name=p.name, value=p.value, source=p.source, mark=p.mark) for p in results.parameters
        ),
        "assumptions": map(_assumption, results.assumptions),
        "findings": (
            _line(code=f.code, severity=f.severity, text=f.text, elements=f.elements)
            for f in results.findings
        ),
    }
    fields = [f'  "{key}": {_encode(value)}' for key, value in heading.items()]
    fields += [_list(key, lines, indent="  ") for key, lines in lists.items()]
    return _utf8("{\n" + ",\n".join(fields) + "\n}\n")


def _element(element: ElementResult) -> str:
    governing = element.governing_check
    facts = _line(
        global_id=element.global_id,
        name=element.name,
        ifc_class=element.ifc_class,
        storey=element.storey,
        status=element.status,
        utilisation=governing.utilisation if governing else None,
        governing=governing.id if governing else None,
        section=element.section,
        material=element.material,
        length=element.length,
    )
    lists = {
        "checks": map(_check, element.checks),
        "assumptions": map(_assumption, element.assumptions),
        "reasons": (_line(code=reason.code, text=reason.text) for reason in element.reasons),
    }
    fields = [facts.removesuffix("}"), *(_list(key, lines, indent=" " * 6) for key, lines in lists.items())]
    return ",\n".join(fields) + "}"


def _check(check: Check) -> str:
    return _line(
        id=check.id,
        clause=check.clause,
        utilisation=check.utilisation,
        effect=check.effect,
        resistance=check.resistance,
        unit=check.unit,
        combination=check.combination,
        position=check.position,
        values=dict(check.values),
    )


def _assumption(assumption: Assumption) -> str:
    return _line(code=assumption.code, text=assumption.text, setting=assumption.setting)


def _line(**fields: object) -> str:
    return _encode(fields)


def _list(key: str, lines: Iterable[str], indent: str) -> str:
    """A field whose value is a list of encoded items, each on a line of its own."""
    items = f",\n{indent}  ".join(lines)
    return f'{indent}"{key}": ' + (f"[\n{indent}  {items}\n{indent}]" if items else "[]")


def _utf8(text: str) -> bytes:
    """A badly encoded name can leave half of a surrogate pair, which UTF-8 cannot hold."""
    try:
        return text.encode()
    except UnicodeEncodeError:
        return re.sub("[\ud800-\udfff]", "\N{REPLACEMENT CHARACTER}", text).encode()
