"""Sets of problems with times, attempt limits and rules for feedback."""
