"""Exercises that ask for the configurations of a given machine on a word."""
