"""All that knows IFC: bytes, units, geometry, readers and write-back."""
