"""The further models of a course: two-way automata, transducers, machines with two stacks or a queue, enumerators,
and grammars that compute. The unit of work is about a microsecond of plain Python."""
