"""Reads the bodies of building elements as members, plates and footprints."""
