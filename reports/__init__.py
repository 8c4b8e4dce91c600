"""Styles and schemas of the reports."""
