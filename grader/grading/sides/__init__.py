"""Every model behind one interface, so that any two can be compared."""
