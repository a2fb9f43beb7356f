"""Ways in which people dress a worked exercise without changing what it means. Each takes the computed solution."""

import re
from itertools import pairwise

from tests.notation import dressing
from tests.notation.dressing import BLANKS, BULLETS, EMPTY_WORDS, LABELS, LAST_LINES, REMARKS, TITLES


def _labelled(text, task, rng, label):
    """A table's headings have a label now and then."""
    lines = text.split("\n")
    skipped = task.shape == "table" and rng.random() < 0.7
    return "\n".join([*lines[:skipped], *(label.format(n) + line for n, line in enumerate(lines[skipped:], 1))])


def numbered(text, task, symbols, rng):
    """Digits glued to digits would be another text, and so would a bare number before a lone line."""
    unsafe = ["{}."] if re.search(r"^[0-9]", text, re.M) else []
    unsafe += ["{} ", "{} - "] if "\n" not in text else []
    return _labelled(text, task, rng, rng.choice([one for one in (*LABELS, "Step {}: ") if one not in unsafe]))


def bulleted(text, task, symbols, rng):
    """Before the rows of a transition table, a star means that they accept."""
    unsafe = ["* "] if task.shape == "table" and task.columns[-1].starred else []
    unsafe += ["* ", "+ ", "> "] if "\n" not in text else []
    bullets = [one for one in BULLETS if one not in unsafe and one[0] not in symbols]
    return _labelled(text, task, rng, rng.choice(bullets))


def remarked(text, task, symbols, rng):
    lines, spelt = text.split("\n"), {*symbols, " ", "(", ")", "-"} | set(text)
    usable = [remark for remark in REMARKS if not spelt.issuperset(remark) or remark.startswith("  (")]
    lines[rng.randrange(len(lines))] += rng.choice(usable)
    return "\n".join(lines)


def titled(text, task, symbols, rng):
    last = [line for line in LAST_LINES if not set(line) <= {*symbols, " ", *text.lower()}] or ["That is all."]
    return f"{rng.choice(TITLES)}\n{text}" if rng.random() < 0.5 else f"{text}\n{rng.choice(last)}"


def other_epsilon(text, task, symbols, rng):
    """A dash or ∅ in a cell of a table means that it holds nothing, which is another answer."""
    free = [word for word in EMPTY_WORDS if len(word) > 1 or (word not in symbols and word not in text)]
    return text.replace("ε", rng.choice([word for word in free if word not in ("∅", "-") and word[0] not in symbols]))


def other_blank(text, task, symbols, rng):
    if task.shape != "steps" or task.cell.type != "configuration":
        return text
    return text.replace("_", rng.choice([b for b in BLANKS if b not in task.cell.symbols and b not in "eλ"]))


def closed_up(text, task, symbols, rng):
    """Without some of the spaces between a state and the tape, or after commas."""
    if task.shape == "steps" and task.cell.type == "configuration":
        return re.sub(" ", lambda _: rng.choice(["", " "]), text)
    return text.replace(", ", ",")


def subscripted(text, task, symbols, rng):
    style = rng.choice(["_{}", "_{{{}}}", None])
    return re.sub(r"(?<=[qr])[0-9]", lambda n: style.format(n[0]) if style else "₀₁₂₃₄₅₆₇₈₉"[int(n[0])], text)


def other_brackets(text, task, symbols, rng):
    if {"(", "["} & set(symbols) or task.shape == "elimination" or "=" in text:
        return text
    old, new = rng.choice(["{}", "()"]), rng.choice(["[]", "()", "⟨⟩", "<>", "{}"])
    return text.translate(str.maketrans(old, new))


def other_walls(text, task, symbols, rng):
    """The rows come in any order. Where the walls become spaces, empty cells no longer show."""
    if task.shape != "table":
        return text
    headings, *rows = text.split("\n")
    text = "\n".join([headings, *rng.sample(rows, len(rows))])
    wall = rng.choice(["\t", " & ", ";", "|", " ", None])
    return re.sub(r" *\| ?", wall, text) if wall else text.replace("|", " ")


def with_stars(text, task, symbols, rng):
    """A star before or after the row's name takes the place of the last column."""
    if task.shape != "table" or not task.columns[-1].starred:
        return text
    star = rng.choice(["*{}", "* {}", "{}*", "{} *", "**{}**"])
    rows = ([cell.strip() for cell in line.split("|")] for line in text.split("\n"))
    return "\n".join(" | ".join([star.format(head) if last == "yes" else head, *cells]) for head, *cells, last in rows)


def chained(text, task, symbols, rng):
    """Signs part the steps: along one line, before each, or with each line repeating the step that it starts from."""
    if task.shape != "steps" or not task.sign:
        return text
    steps, sign = text.split("\n"), rng.choice([task.sign, "=>", "->", "→", "|-"])
    moves = (f"{before} {sign} {after}" for before, after in pairwise(steps))
    return rng.choice([f" {sign} ".join(steps), f"\n{sign} ".join(steps), f" {sign}\n".join(steps), "\n".join(moves)])


def left_blank(text, task, symbols, rng):
    """Nothing stands for the empty set, and a dash for no."""
    return re.sub(r"(?<=[:|]) ∅", " ", text) if rng.random() < 0.5 else re.sub(r"\| no\b", "| -", text)


def capitalised(text, task, symbols, rng):
    """A word processor capitalises a line's first letter. In a grammar, that would be another symbol."""
    if task.shape == "tree" or (task.shape == "steps" and task.cell.type == "form"):
        return text
    return "\n".join(line[:1].upper() + line[1:] if line[:1].isascii() else line for line in text.split("\n"))


NOTATIONS = [with_stars, left_blank, other_brackets, closed_up, other_epsilon, other_blank, subscripted]
LAYOUTS = [other_walls, chained, capitalised, remarked, numbered, bulleted, titled]


def dressed(text, task, symbols, rng):
    return dressing.dressed(text, task, symbols, rng, [*NOTATIONS, *LAYOUTS])
