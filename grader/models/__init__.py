"""The models of computation: for each one, its facts (`info.py`) and its behaviour (a module that holds a `Model`)."""
