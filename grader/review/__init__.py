"""Where people judge answers: groups of wrong answers, the review queue, marks and comments."""
