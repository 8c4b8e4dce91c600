"""Check the structure in an IFC model to the Eurocodes."""
