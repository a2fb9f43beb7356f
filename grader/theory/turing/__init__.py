"""Turing machines and unrestricted grammars, which can only be tested."""
