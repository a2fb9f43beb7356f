"""Checks on a problem as it is written, before any machine or grammar in it is read."""
