"""The words and signs of set-builder notation, in English and Spanish."""

import re

from grader.theory.sets.syntax import RelationKind

_LETTER = r"[^\W\d_¹²³ʰ-˿ᴬ-ᶿ⁰-ₜⱼ]"
_UNACCENTED = {"á": "[áa]", "é": "[ée]", "í": "[íi]", "ó": "[óo]", "ú": "[úu]", " ": r"\s++"}
_WORDS: set[str] = set()


def phrase(words: str = "", signs: str = "", *, reserved: bool = True) -> re.Pattern[str]:
    """Any of the comma-separated words, whole and in any case, accents optional; or else a pattern of signs.

    A reserved word ends a pattern or a term wherever it stands.
    """
    choices = sorted(filter(None, words.split(", ")), key=len, reverse=True)
    _WORDS.update(choice.split()[0] for choice in choices if reserved)
    spelled = "|".join("".join(_UNACCENTED.get(c, c) for c in choice) for choice in choices) or "(?!)"
    return re.compile(rf"(?<!{_LETTER})(?i:{spelled})(?!{_LETTER})" + (f"|{signs}" if signs else ""))


LETTER = re.compile(_LETTER)
LETTERS = re.compile(f"{_LETTER}+")
SUPERSCRIPTS = re.compile("[⁰¹²³⁴-⁹⁺⁻⁽⁾ⁿⁱᵃᵇᶜᵈᵉᶠᵍʰʲᵏˡᵐᵒᵖʳˢᵗᵘᵛʷˣʸᶻᴿᵀᴵ]+")
SUBSCRIPTS = "[₀-₉ₐₑₒₓₕₖₗₘₙₚₛₜᵢⱼᵣᵤᵥ]+"
MINUS = "[-−–]"

SUCH_THAT = phrase("such that, so that, s\\.t\\., tal que, tales que, t\\.q\\.")
WHERE = phrase("where, with, donde, con")
FOR = phrase("for, para")
BAR = phrase(signs=r"[|:/;]")
IN = phrase("in, en, is in, belongs to, pertenece a, está en, matches", "[∈∊]")
NOT_IN = phrase("is not in", r"∉|[∈∊]\u0338|\u0338\s*+∈|/∈|6∈|\\not\s*+∈")

AND = phrase("and, but, pero", r"∧|&&?")
OR = phrase("or, o bien", "∨")
SPANISH_AND = re.compile(r"(?<=[\s)}|*,])(?:[yY](?=[\s(¬|])|e(?=\s+impar))")
SPANISH_OR = re.compile(r"(?<=[\s)}|*,])[oOó](?=[\s(¬|])")
ENGLISH = re.compile(r"\b(?:and|or)\b")
NOT = phrase("not, no", r"¬|!(?!=)|~")
EITHER = phrase("either, o bien")
IF = phrase("if, si")
THEN = phrase("then, entonces")
IMPLIES = phrase("implies, implica", r"[⇒⟹→]|[=-]>")
IFF = phrase("iff, if and only if, si y sólo si, sii, ssi", r"[⇔⟺↔]|<[=-]>")

EXISTS = phrase("exists, there exists, there exist, there is, there are, existe, existen, existe un, existe una", "∃")
SOME = phrase("for some, para algún, para alguna, para algunos, para algunas, para cierto, para ciertos")
EVERY = phrase(
    "for all, for every, for each, for any, forall, para todo, para toda, para todos, para todas, para cada, "
    "para cualquier, para todos los, para todas las",
    "∀",
)
ARTICLE = phrase("an, un, una", r"a(?=\s+[a-z]{4})")
PROPER = phrase("proper, propio, propia, propios, propias")
NONEMPTY = phrase("nonempty, non-empty, no vacío, no vacía, no vacíos, no vacías")
OF = phrase("of, de")
PARTS: dict[RelationKind, re.Pattern[str]] = {
    "starts": phrase("prefix, prefixes, prefijo, prefijos"),
    "ends": phrase("suffix, suffixes, sufijo, sufijos"),
    "contains": phrase("substring, substrings, subword, subwords, factor, factors, subcadena, subcadenas, subpalabra"),
}

DOES_NOT = phrase("does not, doesn't, do not, don't, not, no")
VERBS: dict[RelationKind, re.Pattern[str]] = {
    "contains": phrase("contains, contain, contiene, contienen, has the substring, have the substring"),
    "starts": phrase(
        "starts with, start with, begins with, begin with, empieza con, empieza por, empieza en, comienza con, "
        "comienza por, comienza en, inicia con, empiezan con, empiezan por"
    ),
    "ends": phrase(
        "ends with, end with, ends in, end in, termina con, termina en, termina por, acaba con, acaba en, "
        "finaliza con, finaliza en, terminan con, terminan en"
    ),
}
STARTS_AND_ENDS = phrase(
    "starts and ends with, start and end with, begins and ends with, begin and end with, empieza y termina con, "
    "empieza y termina en, empieza y termina por, comienza y termina con, comienza y termina en, comienza y termina por"
)
SPANISH_VERB = re.compile("contien|empiez|comienz|inicia|termina|acaba|finaliza", re.IGNORECASE)
NEITHER = phrase("neither, ni", reserved=False)
NOR = phrase("nor", r"\bni\b")
BOTH = phrase("both", reserved=False)
AMOUNTS = {
    ">=": phrase("at least, al menos, por lo menos, como mínimo", reserved=False),
    "<=": phrase("at most, a lo sumo, a lo más, como máximo", reserved=False),
    "=": phrase("exactly, exactamente", reserved=False),
}
SMALL_NUMBERS = {
    value: phrase(words, reserved=False)
    for value, words in enumerate(("one, un, una", "two, dos", "three, tres", "four, cuatro", "five, cinco"), 1)
}
THE_WORD = phrase("the substring, the string, the word, la subcadena, la cadena, la palabra, la subpalabra")
AS_SUBSTRING = phrase("as a substring, as substring, como subcadena")
IS = phrase("is, are, es, son")
IS_NOT = phrase("is not, isn't, are not, aren't, no es, no son")
HAS = phrase("has, have, tiene, tienen, is of, es de")
PALINDROME = phrase("palindrome, palindromes, palíndromo, palíndroma, palíndromos, palíndromas, capicúa")
EMPTY = phrase("empty, vacía, vacío")
LENGTH = phrase("length, longitud, largo, len")
NUMBER = phrase("number, número, cantidad")
PLURAL = re.compile(r"(?<=\S)'?e?s\b")

PROPERTIES = {
    "even": phrase("even, par, pares"),
    "odd": phrase("odd, impar, impares"),
    "prime": phrase("prime, primes, prime number, primo, primos, número primo"),
    "composite": phrase("composite, composite number, compuesto, compuestos, número compuesto"),
    "square": phrase("square, perfect square, cuadrado, cuadrado perfecto"),
}
MULTIPLE = phrase("multiple of, multiples of, divisible by, múltiplo de, múltiplos de, divisible por, divisible entre")
POWER_OF = phrase("power of, potencia de")
DIVIDES = phrase("divides, divide, divide a", r"\|")
NOT_DIVIDES = phrase(signs="∤")

COMPARISONS = {
    "!=": phrase(signs=r"≠|!=|<>|=/=|/=|=\u0338|\u0338\s*+=|(?<=\s)6=(?=\s)|\\not\s*+="),
    "<=": phrase(signs=r"<=(?!>)|=<|[≤⩽≦]"),
    ">=": phrase(signs=r">=|[≥⩾≧]"),
    "=": phrase(signs=r"==?(?!>)"),
    "<": phrase(signs=r"<(?![=-]>)"),
    ">": phrase(signs=">"),
}
CONGRUENT = phrase(signs="≡")
NOT_CONGRUENT = phrase(signs=r"≢|≡\u0338|\u0338\s*+≡|6≡|\\not\s*+≡")
MOD = phrase("mód, módulo", "%")
DIV = phrase("div", "÷")
POSITIVES = phrase(signs=r"[ℕNℤZ]\s*+(?:\^\s*+(?:[+*∗]|\{\s*+[+*∗]\s*+\})|[⁺+]|(?<=[ℕN])\*)")
NATURALS_WITH_ZERO = phrase(signs=r"[ℕN]\s*+(?:_?0|_\{0\}|₀|∪\s*+\{\s*+0\s*+\})")
NATURALS = phrase(signs=rf"(?:ℕ|N)(?!{_LETTER})")
ELLIPSIS = phrase(signs=r"\.\.\.?|…")

FUNCTIONS = {
    "max": phrase("máx"),
    "min": phrase("mín"),
    "abs": phrase("abs"),
    "floor": phrase("floor"),
    "ceil": phrase("ceil"),
}
BIN = re.compile(r"bin(?=\s*+\()")
REVERSE = re.compile(r"(?:reverse|reversa|inversa|rev)(?=\s*+\()")
COMPLEMENT = phrase("complement, complement of, the complement of, complemento, complemento de", "[¬~∁]")
UNION = phrase("unión", r"∪|(?<=[}\s])U(?=\s*+\{)")
INTERSECTION = phrase("intersect, intersection, intersección", "∩")

WHEN = phrase("if, si, when, cuando, for, para", "[|:]")
OTHERWISE = phrase("otherwise, else, si no, sino, en otro caso, en caso contrario, de lo contrario")

KEYWORD = phrase(", ".join(sorted(_WORDS | {"as", "como"})))
"""A word that ends a pattern or a term."""
