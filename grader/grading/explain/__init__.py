"""Why an answer is wrong, how wrong, and where to look. Nothing here can change a verdict."""
