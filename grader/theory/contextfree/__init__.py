"""Context-free grammars and pushdown automata.

A unit of budget is one to two microseconds of plain Python, as in `slices`. A function that takes no budget runs in
time near-linear in its input. Nothing here recurses on the size of a grammar, a machine or a tree.
"""
