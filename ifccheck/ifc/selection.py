"""Finds the elements that a `select` in the settings means."""

import re

from ifccheck.ifc.document import Document
from ifccheck.model.building import Element
from ifccheck.model.errors import InputError, did_you_mean


def select(document: Document, query: str, among: list[Element], origin: str) -> set[int]:
    """The step ids that a query in IfcOpenShell's selector syntax matches. It must match one of `among`."""
    from ifcopenshell.util.selector import filter_elements
    from lark.exceptions import LarkError

    try:
        found = {entity.id() for entity in filter_elements(document.file, query)}
    except (LarkError, re.error) as error:
        raise InputError(
            f"{origin}: select = '{query}' is not a selector. Write it like 'IfcColumn, Name=C1', "
            "with double quotes around a name that holds spaces or punctuation."
        ) from error
    except (RuntimeError, AttributeError):  # a GlobalId or an attribute that the file does not have
        found = set()
    found &= {element.step_id for element in among}
    if not found:
        options = {f'Name="{element.name}"' for element in among if element.name}
        options |= {element.ifc_class for element in among}
        options |= {
            f'{element.ifc_class}, Name="{element.name}"'
            for element in among
            if element.name and "," in query
        }
        hint = did_you_mean(query, sorted(options)) or " Check the class and the name."
        raise InputError(f"{origin}: select = '{query}' matches no member of {document.path.name}.{hint}")
    return found
