"""Wrong answers that list the short cases in a table, and leave all others to a part that never ends.

Some endless parts plainly cannot accept. Others have a way out that looks usable and never is.
"""

from collections.abc import Iterator, Sequence
from itertools import product

from tests.grading.answers.wide import Known, asks


def _palindromes(longest: int) -> list[str]:
    words = ("".join(word) for size in range(longest + 1) for word in product("ab", repeat=size))
    return [word for word in words if word == word[::-1]]


TABLES = (
    ("{ a^n b^n c^n }", "abc", ["a" * n + "b" * n + "c" * n for n in range(3)]),
    ("{ a^n b^n c^n }", "abc", ["a" * n + "b" * n + "c" * n for n in range(9)]),
    ("{ a^(2^n) }", "a", ["a" * 2**n for n in range(6)]),
    ("{ w | w = w^R }", "ab", _palindromes(6)),
)
"""A language, its alphabet, and all its members up to some length."""


def _trie(words: Sequence[str]) -> dict[str, str]:
    return {p: f"t{n}" for n, p in enumerate(sorted({word[:size] for word in words for size in range(len(word) + 1)}))}


def sweeping(alphabet: str, way_out: bool) -> list[str]:
    """From `on`, it writes over a longer and longer stretch. The way out needs an odd length, which never comes."""
    rules = [f"on {x} -> on _ R" for x in alphabet] + ["on _ -> r0 _ S"]
    rules += ["r0 X -> r1 X R", "r1 X -> r0 X R", "r0 _ -> l X L", "l X -> l X L", "l _ -> r1 X R"]
    return [*rules, "r1 _ -> yes _ S"] if way_out else rules


def guessing(alphabet: str, way_out: bool) -> list[str]:
    """From `on`, it writes any word over X and Z. The way out is a word of 40 Xs, which leads nowhere."""
    rules = [f"on {x} -> on {y} R" for x in (*alphabet, "_") for y in "XZ"]
    counting = (f"c{n} X -> c{n + 1} X L" for n in range(40))
    return [*rules, "on _ -> c0 _ L", *counting, "c40 Z -> d X R", "d Z -> yes Z S"] if way_out else rules


def turing_table(words: Sequence[str], alphabet: str, endless: Sequence[str], branches: bool) -> str:
    """It enters the endless part from its start if it branches, and else once the input is longer than the table."""
    states, longest = _trie(words), max(map(len, words))
    rules = [f"{states[word]} _ -> yes _ S" for word in words]
    rules += [f"t0 {x} -> on {x} S" for x in alphabet] if branches else []
    for (prefix, state), x in product(states.items(), alphabet):
        if prefix + x in states or not branches:
            rules.append(f"{state} {x} -> {states.get(prefix + x, f'n{len(prefix) + 1}')} {x} R")
    if not branches:
        rules += [f"n{size} {x} -> n{size + 1} {x} R" for size in range(1, longest + 1) for x in alphabet]
        rules += [f"n{longest + 1} {x} -> on {x} S" for x in (*alphabet, "_")]
    return "\n".join(["start: t0\naccept: yes", *rules, *endless])


def with_two_tapes(machine: str) -> str:
    """The same machine, with a second head that runs off to the right."""
    lines = (line.split() for line in machine.splitlines()[2:])
    rules = (f"δ({p}, {read}, _) = ({q}, {write}, X, {move}, R)" for p, read, _, q, write, move in lines)
    return "\n".join([*machine.splitlines()[:2], *rules])


def store_table(words: Sequence[str], model: str, way_out: bool) -> str:
    idle = ", ε" if model == "two-stack" else ""
    rules = [f"p {word or 'ε'}, ε{idle} -> f, ε{idle}" for word in words]
    rules += [f"p ε, ε{idle} -> g, C{idle}", *(f"g ε, ε{idle} -> g, {symbol}{idle}" for symbol in "AB")]
    if way_out:
        rules += [
            f"g ε, CAC{idle} -> h, ε{idle}",
            *(f"h {x}, ε{idle} -> h, ε{idle}" for x in sorted(set("".join(words)))),
        ]
        rules.append(f"h ε, ε{idle} -> f, ε{idle}")
    return "\n".join([f"model: {model}\nstart: p\naccept: f", *rules])


def grammar_tables(words: Sequence[str]) -> Iterator[str]:
    listed = " | ".join(word or "ε" for word in words)
    yield f"S -> {listed} | J\nJ -> JJ | JK\nJK -> KJ\nJJK -> J"
    yield f"S -> {listed} | JK\nJ -> JJ | JK | JL\nJK -> KJ\nJL -> LJ\nKL -> LK"
    # Here each word needs the part that grows, once.
    yield "S -> " + " | ".join(f"{word}JJ" for word in words) + "\nJJ -> JJJ\nJJJ -> ε"


def _listing(count: int, endless: Sequence[str]) -> str:
    printing = ", ".join(f"t{n}" for n in range(count))
    rules = [f"t{n} _ -> t{n + 1} a R" for n in range(count)]
    return "\n".join([f"start: t0\nprint: {printing}, yes", *rules, f"t{count} _ -> on _ R", *endless])


def _doubling(longest: int, endless: Sequence[str]) -> str:
    rules = [f"c{n} 1 -> c{n + 1} 1 R" for n in range(longest + 1)] + [f"c{longest + 1} 1 -> on 1 S"]
    rules += [f"c{n} _ -> w{n} _ S" for n in range(longest + 1)] + [f"c{longest + 1} _ -> on _ S"]
    rules += [f"w{n + 1} _ -> w{n} 1 R" for n in range(longest)] + ["w0 _ -> yes _ S"]
    return "\n".join(["start: c0\naccept: yes", *rules, *endless])


def tables() -> Iterator[Known]:
    for (language, alphabet, words), way_out in product(TABLES, (False, True)):
        machine = turing_table(words, alphabet, sweeping(alphabet, way_out), branches=False)
        guesser = turing_table(words, alphabet, guessing(alphabet, way_out), branches=True)
        for text in (machine, with_two_tapes(machine), guesser):
            yield Known("table and endless part, Turing machine", asks("tm", language, alphabet), text, False)
        for model in ("two-stack", "queue"):
            text = store_table(words, model, way_out)
            yield Known("table and endless part, two stacks or queue", asks(model, language, alphabet), text, False)
        for text in grammar_tables(words) if way_out else ():
            yield Known("table and endless part, grammar", asks("grammar", language, alphabet), text, False)
    family = "table and endless part, function or enumerator"
    for size, way_out in product((6, 16, 40), (False, True)):
        doubling = asks("tm", "1^n -> 1^(2n)", "1", kind="function")
        yield Known(family, doubling, _doubling(size, sweeping("1", way_out)), False)
        yield Known(family, asks("enumerator", "a*", "a"), _listing(size, sweeping("a", way_out)), False)
        cases = "\n".join(f"[{'a' * n}] -> {'a' * 2 * n or 'ε'}" for n in range(size))
        endless = "\n] -> X]\nX -> XX | XY" + "\nYY -> ε" * way_out
        asked = asks("function-grammar", "a^n -> a^(2n)", "a", kind="function")
        yield Known(family, asked, f"input: [w]\n{cases}{endless}", False)
