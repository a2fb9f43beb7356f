"""Constructions on regular languages."""
