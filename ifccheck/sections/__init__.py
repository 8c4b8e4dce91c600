"""Properties of cross-sections."""
