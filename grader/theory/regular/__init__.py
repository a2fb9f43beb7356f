"""One-way and two-way finite automata, regular expressions, and finite transducers."""
