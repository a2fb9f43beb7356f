"""Compares an answer with a problem's reference, exactly where that is possible and otherwise by testing."""
