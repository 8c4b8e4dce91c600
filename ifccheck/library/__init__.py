"""Reads the data in `mappings/`, under the folder that a user lays over it."""
