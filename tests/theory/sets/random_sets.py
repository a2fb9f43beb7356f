"""Random set-builder texts over {a, b} or {0, 1}, of every shape that the notation has. Some are unbounded."""

from random import Random

from grader.notation.errors import NotationError
from grader.notation.parsed import Context
from grader.notation.sets.functions import read_function
from grader.notation.sets.reader import read_set


class Texts:
    def __init__(self, seed):
        self.rng = Random(seed)
        self.alphabet = self.pick(("a", "b"), ("a", "b"), ("0", "1"))
        self.context = Context(self.alphabet)
        self.spare_numbers, self.spare_words = ["j", "k"], ["u", "v"]

    def pick(self, *choices):
        return self.rng.choice(choices)

    def one(self, *makers):
        return self.pick(*makers)()

    def letter(self):
        return self.pick(*self.alphabet)

    def literal(self):
        return "".join(self.letter() for _ in range(self.pick(1, 1, 2, 2, 3)))

    def regex(self, depth=2):
        if not depth:
            return self.one(self.literal, self.letter, self.letter, lambda: self.pick("Σ", "Σ", "ε"))
        a, b = self.regex(depth - 1), self.regex(self.pick(0, depth - 1))
        return self.pick(f"({a})*", f"({a} ∪ {b})", f"({a}) ({b})", f"({a})^+", f"({a})^(2)", f"({a})* {b}", f"({a})?")

    def exponent(self, numbers):
        n, m = self.pick(*numbers), self.pick(*numbers)
        plain = [n] * 8 + [f"2{n}", f"{n}+1", f"{n}+{m}", f"2{n}+3{m}", f"{n}-1", f"{n}-{m}", "2"]
        return self.pick(*plain, f"{n}*{m}", f"{n}^2", f"2^{n}", f"{n} div 2", f"{n}/2", f"{n}!", f"{n} mod 2")

    def head(self):
        numbers, words = self.pick((["n"], []), (["n", "m"], []), ([], ["w"]), ([], ["x", "y"]), (["n"], ["w"]))
        if not numbers and self.pick(True, False):
            return "w", [], ["w"]
        pieces = [
            f"({self.literal()})^({n})" if self.pick(0, 0, 1) else f"{self.letter()}^({self.exponent([n])})"
            for n in numbers
        ]
        pieces += [word + self.pick("", "", "", "^R") for word in words]
        for _ in range(self.pick(0, 1, 1, 2)):
            extra = [self.letter(), self.letter(), self.regex(1)]
            if numbers:
                power = f"^({self.exponent(numbers)})"
                extra += [self.letter() + power] * 4 + ["Σ" + power, f"({pieces[0]} {self.letter()})" + power]
                extra += [f"bin({self.exponent(numbers)})"] * 2 * ("0" in self.alphabet)
            if words:
                word = self.pick(*words)
                extra += [
                    word,
                    f"{word}^R",
                    f"{self.letter()}^(|{word}|)",
                    f"{self.letter()}^(#{self.letter()}({word}))",
                ]
                extra += [f"{word}^({self.exponent(numbers)})" if numbers else f"{word}[1]"]
            pieces.append(self.pick(*extra))
        self.rng.shuffle(pieces)
        return " ".join(pieces), numbers, words

    def term(self, numbers, words, depth=1):
        if depth and self.pick(0, 1):
            a, b, c = self.term(numbers, words, depth - 1), self.term(numbers, words, 0), self.pick(2, 2, 3)
            usual = [f"({a} + {b})", f"({a} - {b})", f"({a} mod {c})", f"({c} * {a})", f"(({a} - {b}) mod {c})"] * 2
            rare = [
                f"({a} * {b})",
                f"({a} / {c})",
                f"({a} div {c})",
                f"abs({a} - {b})",
                f"max({a}, {b})",
                f"({a} ∸ {b})",
            ]
            return self.pick(*usual, *rare, f"(({a} div {c}) mod 2)", f"(({a} * {b} + 1) mod {c})", f"({a} div {b})")
        options = list(numbers) * 3
        for word in words:
            options += [f"|{word}|", f"#{self.letter()}({word})", f"#{self.literal()}({word}{self.pick('', '', '^R')})"]
            options += [f"bin({word}{self.pick('', '^R')})"] * ("0" in self.alphabet)
        return self.pick(*options)

    def atom(self, numbers, words):
        if not words or self.pick(0, 0, 1):
            left = self.term(numbers, words)
            right = self.pick(self.term(numbers, words), self.pick(0, 1, 1, 2, 3))
            compared = f"{left} {self.pick('=', '=', '≠', '<', '<=', '>', '>=')} {right}"
            return self.pick(compared, compared, compared, f"{self.pick('even', 'odd', 'prime')}({left})")
        w, v, equal = self.pick(*words), self.pick(*words), self.pick("=", "≠")
        verb, place = self.pick("contains", "starts with", "ends with"), self.pick(1, 2, -1, -2, f"|{w}|", *numbers)
        return self.pick(
            f"{w}{self.pick('', '', '^R')} {verb} {self.literal()}",
            f"{w} {verb} {self.pick(v, f'{v}^R', self.regex(1), v + self.letter())}",
            f"{w} ∈ {self.regex()}",
            f"{w} {equal} {self.pick(f'{v}^R', v, 'ε', self.literal(), v + self.letter())}",
            f"{w}[{place}] {equal} {self.pick(self.letter(), self.letter(), f'{v}[-1]')}",
            f"{w} {v} ∈ {self.regex()}",
            f"{w} ∈ {self.letter()}^({self.term(numbers, words, 0)}) Σ*",
            f"|{w}| <= {self.pick(1, 2)}",
        )

    def quantified(self, numbers, words, depth):
        if words and self.spare_words and self.pick(0, 1, 1):
            u, w = self.spare_words.pop(), self.pick(*words)
            inner = self.condition([], self.pick([u], [u], [u, w]), depth - 1)
            part = self.pick("prefix", "prefix", "proper prefix", "nonempty prefix", "suffix", "substring")
            shape = self.pick(f"{u} {u}", f"{u} {self.letter()}", f"{self.letter()} {u}^R", f"{u} {u}^R")
            over = f"for {self.pick('every', 'some')} {part} {u} of {w}: {inner}"
            return self.pick(over, over, f"∃{u}: {w} = {shape} and ({inner})", f"∀{u} ∈ Σ: {inner}")
        if not self.spare_numbers:
            return self.atom(numbers, words)
        k, term = self.spare_numbers.pop(), self.term(numbers, words, 0)
        inner = self.condition([k, k, *numbers], words, depth - 1)
        options = [
            f"∃{k}: {term} = {self.exponent([k])}",
            f"∃{k}: {term} = {k} * {self.term(numbers, words, 0)} and {k} > 1",
            f"{self.pick('∀', '∃')}{k} <= {term}: {inner}",
        ]
        for w in words:
            at = f"{w}[{k}{self.pick('', '+1', '-1')}] {self.pick('=', '≠')} {self.pick(self.letter(), f'{w}[{k}]')}"
            options += [f"∀{k}: if {w}[{k}] = {self.letter()} then {at}", f"∃{k} < |{w}|: {at} and ({inner})"]
            options += [f"∃{k}: {w} = {self.letter()}^({k}) {self.letter()}^({self.exponent([k])})"]
        return self.pick(*options)

    def condition(self, numbers, words, depth=2):
        kind = (
            self.pick("atom", "atom", "and", "and", "or", "not", "rare", "quantifier", "quantifier")
            if depth
            else "atom"
        )
        if kind == "atom":
            return self.atom(numbers, words)
        if kind == "quantifier":
            return self.quantified(numbers, words, depth)
        a, b = self.condition(numbers, words, depth - 1), self.condition(numbers, words, depth - 1)
        if kind == "rare":
            return self.pick(f"if ({a}) then ({b})", f"({a}) iff ({b})")
        return f"not ({a})" if kind == "not" else f"({a}) {kind} ({b})"

    def branching(self):
        """A builder whose head is no single word: a union, or another operation, stands around its variables."""
        first, numbers, words = self.head()
        pieces = [f"{self.letter()}^({number})" for number in numbers] + [w + self.pick("", "^R") for w in words]
        pieces += [self.literal()] * self.pick(0, 1)
        self.rng.shuffle(pieces)
        both = f"{first} {self.pick('∪', '∪', '∪', '∪', '∩', '−')} {' '.join(pieces)}"
        head = self.pick(both, both, f"{self.letter()} ({both})", f"({both}) {pieces[0]}", f"({both})^(2)")
        condition = self.condition(numbers, words, self.pick(0, 0, 1))
        return self.pick(f"{{ {head} | {condition} }}", f"{{ {head} }}", f"{{ z | z ∈ {head}, ({condition}) }}")

    def builder(self):
        head, numbers, words = self.head()
        condition = self.condition(numbers, words, self.pick(0, 1, 2))
        return self.pick(*[f"{{ {head} | {condition} }}"] * 5, f"{{ {head} }}", f"{{ z | z = {head}, {condition} }}")

    def set(self):
        a = self.builder()
        if self.pick(1, 1, 1, 0):
            return a
        b = self.one(self.builder, self.regex)
        joined = [f"{a} {sign} ({b})" for sign in ("∪", "∩", "−", "")]
        return self.pick(*joined, f"{a}*", f"{a}^R", f"complement({a})", f"{a}^2", f"({a} {b})^R")

    def case(self):
        head, numbers, words = self.head()
        parts = [self.letter(), "X", *words, *(f"{self.letter()}^({self.exponent(numbers)})" for _ in numbers)]
        parts += [f"bin({self.term(numbers, words)})", *(f"{word}[2]" for word in words)]
        output = " ".join(self.pick(*parts) for _ in range(2))
        return f"{head} -> {output} {self.pick('', 'otherwise', *[f'if {self.condition(numbers, words, 1)}'] * 2)}"

    def function(self):
        return "\n".join(self.case() for _ in range(self.pick(1, 1, 2)))


def _readable(seed, write, read):
    for attempt in range(1000):
        texts = Texts(1000 * seed + attempt)
        text = write(texts)
        try:
            return text, read(text, texts.context).value, texts.context
        except NotationError:
            continue
    raise AssertionError("no text was readable")


def random_set(seed):
    """A text, its value and its context."""
    return _readable(seed, Texts.set, read_set)


def random_branching_set(seed):
    return _readable(seed, Texts.branching, read_set)


def random_function(seed):
    return _readable(seed, Texts.function, read_function)
