"""Linear analysis of space frames."""
