"""Context-free grammars and pushdown automata."""
