"""Context-free and unrestricted grammars as text."""
