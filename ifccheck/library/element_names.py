"""Names that tell what an element is for."""

from ifccheck.library.files import Mappings
from ifccheck.library.forms import Form, Patterns, overlaid


class ElementNames(Form):
    not_structural: Patterns
    structural: Patterns


def load_element_names(mappings: Mappings) -> ElementNames:
    return overlaid(ElementNames, mappings.find("elements.toml"))
