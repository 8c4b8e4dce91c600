"""Members, forces and formulas, joined into results."""
