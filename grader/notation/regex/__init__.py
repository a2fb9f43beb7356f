"""Regular expressions as text."""
