"""From a regular expression to an automaton."""

from grader.theory.regular import regex as rx
from grader.theory.regular.automaton import Automaton, Edge
from grader.theory.words import Alphabet


def from_regex(regex: rx.Regex, alphabet: Alphabet) -> Automaton:
    """An NFA with a few states and edges for each letter, powers multiplied out; Σ takes one edge a symbol.

    Each part is drawn between two given states, and never adds an edge into the first or out of the second. So the
    parts of a union can share both, and only `*`, `+`, `?` and ε need ε-edges.
    """
    states = ["q0", "q1"]
    edges: list[Edge] = []

    def fresh() -> str:
        states.append(f"q{len(states)}")
        return states[-1]

    def chain(parts: tuple[rx.Regex, ...], source: str, target: str) -> None:
        for part in parts[:-1]:
            middle = fresh()
            draw(part, source, middle)
            source = middle
        draw(parts[-1], source, target)

    def draw(node: rx.Regex, source: str, target: str) -> None:
        match node:
            case rx.Letter():
                edges.append(Edge(source, (node.symbol,), target))
            case rx.Concat():
                chain(node.parts, source, target)
            case rx.Union():
                for part in node.parts:
                    draw(part, source, target)
            case rx.Star():
                hub = fresh()
                edges.extend((Edge(source, (), hub), Edge(hub, (), target)))
                draw(node.inner, hub, hub)
            case rx.Plus():
                first, last = fresh(), fresh()
                edges.extend((Edge(source, (), first), Edge(last, (), first), Edge(last, (), target)))
                draw(node.inner, first, last)
            case rx.Option():
                edges.append(Edge(source, (), target))
                draw(node.inner, source, target)
            case rx.Power():
                chain((node.inner,) * node.times, source, target)
            case rx.AnySymbol():
                edges.extend(Edge(source, (symbol,), target) for symbol in alphabet)
            case rx.Epsilon():
                edges.append(Edge(source, (), target))

    draw(_tidy(regex), "q0", "q1")
    return Automaton(tuple(states), "q0", frozenset({"q1"}), tuple(dict.fromkeys(edges)))


def _tidy(node: rx.Regex) -> rx.Regex:
    """The same language with no stacked `*`, `+` and `?`, and no idle ε: a power would multiply them all."""
    if isinstance(node, rx.Letter | rx.AnySymbol | rx.Epsilon | rx.EmptySet):
        return node
    if isinstance(node, rx.Concat | rx.Union):
        parts = [part for part in map(_tidy, node.parts) if not isinstance(part, rx.Epsilon)]
        if not parts:
            return rx.Epsilon()
        whole = parts[0] if len(parts) == 1 else type(node)(tuple(parts))
        return _repeat(rx.Option, whole) if isinstance(node, rx.Union) and len(parts) < len(node.parts) else whole
    inner = _tidy(node.inner)
    if isinstance(inner, rx.Epsilon):
        return inner
    if isinstance(node, rx.Power):
        return rx.Power(inner, node.times) if node.times > 1 else inner if node.times else rx.Epsilon()
    return _repeat(type(node), inner)


def _repeat(operator: type[rx.Star | rx.Plus | rx.Option], inner: rx.Regex) -> rx.Regex:
    if isinstance(inner, rx.Star | rx.Plus | rx.Option):
        return inner if type(inner) is operator else rx.Star(inner.inner)
    return operator(inner)
