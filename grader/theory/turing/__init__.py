"""Turing machines and the models as strong as they are, whose languages can only be tested."""
