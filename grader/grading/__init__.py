"""A problem and an answer give a result."""
