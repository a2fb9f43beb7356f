"""Machines as text.

`reader` takes a text apart into a `Draft`, in the same way for all models. One module a model then gives it a meaning.
"""
