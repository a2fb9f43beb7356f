"""Turing machines on flat tables of integers.

`ending`, `loop`, `search` and `batch` keep to the part of Python that numba compiles. Small jobs run that source as it
stands and large ones compiled, so the two cannot differ in an outcome, a step or a charge.
"""
