"""IFC files as bytes: the STEP text format (ISO 10303-21), its wrappings and its usual faults."""
