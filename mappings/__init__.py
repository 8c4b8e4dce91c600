"""Editable data: national annexes, materials, sections and name patterns."""
