"""Grading old answers against a new version of their problem: first a preview, then applied or discarded."""
