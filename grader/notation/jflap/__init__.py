"""JFLAP's files, read and written with JFLAP's own meanings."""
