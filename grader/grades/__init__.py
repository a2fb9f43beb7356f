"""What students have earned: scores, overrides and the gradebook."""
