"""What the benchmarks of the running service share: an installation, answers, and students who hand them in."""
