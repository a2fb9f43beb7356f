"""Ways in which people dress an answer without changing what it means. Each takes the canonical text."""

import re

ARROW = " -> "
LABELS = ["{}. ", "{}.", "{}) ", "{})", "({}) ", "{}.- ", "{}: ", "{} ", "[{}] ", "R{}: ", "{} - ", "#{} ", "Rule {}: "]
BULLETS = ["- ", "* ", "• ", "•", "+ ", "– ", "> ", "\\item ", "\uf0b7\t"]
REMARKS = [
    *(" (push)", "  (base case)", " # loop", "  #loop", " -- go on", " % done", " /* next */", " <- here", " OK"),
    *(" push", " pop", " y", " and", "   BASE", " [see notes]", " (1)", "  (2)", " ✓", " ; rest", " : keep", " ..."),
    *(" // any remark", " (a)", " - first part", " (even)"),
]
TITLES = [
    *("Exercise 1", "Problem 2 (b)", "My answer:", "# Homework 3", "Ejercicio 4: solución", "A machine for L"),
    *("Solution", "This one took me a while", "DFA that accepts an even number of a", "1)", "Respuesta"),
]
LAST_LINES = ["Thanks", "That is all.", "QED", "It accepts aabb", "Fin", "I think so", "a b", "Done"]
EMPTY_WORDS = [
    *("λ", "Λ", "eps", "epsilon", "e", "E", "∈", "Є", "є", "€", "ξ", "$", "-", "^", "_", "∅", "<epsilon>", "<empty>"),
    *("empty", "null", "nada", "EPS", "Epsilon", "ɛ", "\\epsilon", '""', "~", "NULL", "?", "@", "(ε)"),
]
BLANKS = ["□", "␣", "B", "#", "⊔", "blank", "Δ", "^", "-", "e", "λ", "b", "β"]


def numbered(text, model, symbols, rng):
    label, everywhere = rng.choice(LABELS), rng.random() < 0.3
    count, lines = 0, []
    for line in text.split("\n"):
        is_labelled = everywhere or ARROW in line or "δ" in line or line.startswith("(") or model == "regex"
        count += is_labelled
        lines.append(label.format(count) + line if is_labelled else line)
    # Digits glued to digits, and before an expression over digits, would be another text.
    unsafe = model == "regex" and (label == "{} " or "(" in symbols)
    return text if unsafe or (label == "{}." and re.search(r"^[0-9]", text, re.M)) else "\n".join(lines)


def bulleted(text, model, symbols, rng):
    bullet = rng.choice([bullet for bullet in BULLETS if bullet.strip() not in symbols])
    return "\n".join(bullet + line for line in text.split("\n"))


def remarked(text, model, symbols, rng):
    lines = text.split("\n")
    spelt = {*symbols, " ", "(", ")", "-"} | set(text)
    usable = [remark for remark in REMARKS if not spelt.issuperset(remark) or remark.startswith("  (")]
    remark = rng.choice(usable)
    for at in range(len(lines)) if rng.random() < 0.3 else [rng.randrange(len(lines))]:
        lines[at] += remark
    return "\n".join(lines)


def titled(text, model, symbols, rng):
    return f"{rng.choice(TITLES)}\n{text}" if rng.random() < 0.7 else f"{text}\n{rng.choice(LAST_LINES)}"


def other_epsilon(text, model, symbols, rng):
    """Everywhere, or only after arrows. A spelling that the text or the alphabet already uses would change it."""
    free = [word for word in EMPTY_WORDS if len(word) > 1 or (word not in symbols and word not in text)]
    word = rng.choice([word for word in free if model != "regex" or word not in ("∅", "?", "^")])
    word = "λ" if word == "(ε)" and "(" in symbols else word
    if rng.random() < 0.5:
        return text.replace("ε", word)
    return "\n".join(
        left + arrow + right.replace("ε", word) for left, arrow, right in (x.partition(ARROW) for x in text.split("\n"))
    )


def other_blank(text, model, symbols, rng):
    if model != "tm" or "blank: _\n" not in text:
        return text
    rules = text.replace("blank: _\n", "")
    used = set(re.findall(r"[^\s,']+", rules))
    blank = rng.choice([blank for blank in BLANKS if blank not in symbols and blank not in used])
    return re.sub(r"(?<=[ ,])_(?=[ ,)])", blank, rules)


def headers_last(text, model, symbols, rng):
    """The start and the accepting states come after the last rule, on its line or below it."""
    lines = text.split("\n")
    moved = [line for line in lines if line.startswith(("start: ", "accept: "))]
    short = [re.sub(r"^accept: (.*)", r"F = {\1}", line).replace("start: ", "s = ") for line in moved]
    glue = rng.choice([", ", "; ", "\n"]) if not {",", ";"} & set(symbols) else "\n"
    return glue.join(["\n".join(line for line in lines if line not in moved), *rng.choice([moved, short])])


def header_in_words(text, model, symbols, rng):
    """A sentence takes the place of a header, or of a part of it."""
    sentence = rng.choice(["The final states are {}", "{} is accepting too", "Accepting state is {}", "A = {{{}}}"])
    if not (found := re.search(r"^accept: (.*?)(?:, ([^,\n]+))?\n", text, re.M)):
        return text
    if found[2]:
        return f"{sentence.format(found[2])}\n{text.replace(found[0], f'accept: {found[1]}{chr(10)}')}"
    return f"{sentence.format(found[1])}\n{text.replace(found[0], '')}"


def as_formulas(text, model, symbols, rng):
    """Rules as values of δ or as tuples, with the next state of a Turing machine perhaps after what it writes."""
    if model not in ("dfa", "nfa", "pda", "tm") or "'" in text:
        return text
    forms = ["δ({}) = ({})", "(({}), ({}))"] if model in ("pda", "tm") else ["δ({}) = {}"]
    form, swapped = rng.choice([*forms, "({}, {})"]), model == "tm" and rng.random() < 0.3
    lines = []
    for line in text.split("\n"):
        left, arrow, right = line.partition(ARROW)
        if not arrow:
            lines.append(line)
            continue
        source, label = left.split(" ", 1)
        result = right.split(", " if model == "pda" else " ")
        if model == "tm" and "," in label:
            return text
        if swapped and len(result) == 3:
            result[:2] = result[1::-1]
        reads = label.split(",") if model in ("dfa", "nfa") else [label]
        lines += [form.format(f"{source}, {read}", ", ".join(result)) for read in reads]
    return "\n".join(lines)


def capitalised(text, model, symbols, rng):
    """A word processor capitalises the first letter of a line."""
    if model in ("regex", "cfg", "grammar", "function-grammar"):
        return text
    lines = text.split("\n")
    at = rng.randrange(len(lines))
    if lines[at][0].upper() + lines[at][1:].split(" ")[0] not in text.split():
        lines[at] = lines[at][0].upper() + lines[at][1:]
    return "\n".join(lines)


def as_a_programmer(text, model, symbols, rng):
    if model == "tm":
        return re.sub(r"^(\w+ (\w) -> \w+) \2 ", rf"\1 {rng.choice(['*', '-', 'same', '~', '='])} ", text, flags=re.M)
    if model != "regex" or not all(symbol.isalnum() for symbol in symbols):
        return text
    changes = [
        lambda text: re.sub(
            r"\((\w(?:\|\w)+)\)", lambda m: m[0] if "ε" in m[0] else f"[{m[1].replace('|', '')}]", text
        ),
        lambda text: re.sub(r"(?<![{^\w])(\w)\1(?![*^?])", r"\1{2}", text),
        lambda text: re.sub(r"\^\{?([0-9]+)\}?", r"{\1}", text),
        lambda text: re.sub(r"(\([\w|]+\))\1\*", r"\1+", text).replace("|", rng.choice("|+")),
        lambda text: text.replace("|", rng.choice(["+", " + ", " U ", " or ", " / ", ","])),
        lambda text: text.replace("|", " + ", 1),
        lambda text: f"^{text}$",
        lambda text: f"/{text}/",
    ]
    return rng.choice(changes)(text)


NOTATIONS = [as_formulas, other_epsilon, other_blank, as_a_programmer]
LAYOUTS = [headers_last, header_in_words, capitalised, remarked, numbered, bulleted, titled]


def dressed(text, model, symbols, rng, ways=(*NOTATIONS, *LAYOUTS)):
    """The text with one to three of the ways that change it, in the order in which a writer would apply them."""
    wanted, chosen = rng.choice([1, 1, 2, 3]), set()
    for way in rng.sample(ways, len(ways)):
        if len(chosen) < wanted and way(text, model, symbols, rng) != text:
            chosen.add(way)
    if any(way.__name__ == "numbered" for way in chosen):
        chosen = {way for way in chosen if way.__name__ != "bulleted"}
    for way in ways:
        text = way(text, model, symbols, rng) if way in chosen else text
    return text
