"""What all kinds share: how they are found, their givens, and the shapes of their tasks."""
