"""Turing machines run as written. This confirms what `fast` finds, and so shares no code with it."""
