"""The configurations of a given machine on a word."""
