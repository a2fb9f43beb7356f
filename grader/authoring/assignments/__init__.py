"""Creating and changing assignments, and granting extensions."""
