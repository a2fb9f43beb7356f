"""The grading engine: it takes a problem and an answer, and gives a result. It needs no server."""
