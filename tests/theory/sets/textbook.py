"""Textbook languages, each with a predicate written apart from the notation, and whether its shape is regular."""

import re
from typing import NamedTuple


class Example(NamedTuple):
    alphabet: str
    text: str
    holds: object
    regular: bool = False


def blocks(letters, holds):
    """For a run of each letter in turn, given their lengths."""
    pattern = re.compile("".join(f"({letter}*)" for letter in letters))
    return lambda w: bool((found := pattern.fullmatch(w)) and holds(*map(len, found.groups())))


def like(pattern):
    return lambda w: bool(re.fullmatch(pattern, w))


def prefixes(w):
    return [w[:n] for n in range(len(w) + 1)]


def excess(w):
    return w.count("a") - w.count("b")


def balanced(w):
    return excess(w) == 0 and all(excess(u) >= 0 for u in prefixes(w))


def value(w):
    return int("0" + w, 2)


def prime(n):
    return n > 1 and all(n % d for d in range(2, n))


def halves(w, holds):
    return len(w) % 2 == 0 and holds(w[: len(w) // 2], w[len(w) // 2 :])


def around(w, mark, holds):
    return w.count(mark) == 1 and holds(*w.split(mark))


def successor(x, y):
    return bool(re.fullmatch("0|1[01]*", x)) and y == f"{int(x, 2) + 1:b}"


def sums(w):
    found = re.fullmatch(r"([01]*)=([01]*)\+([01]*)", w)
    return bool(found) and value(found[1]) == value(found[2]) + value(found[3])


AN_BN = blocks("ab", lambda n, m: n == m)

EXAMPLES = [
    Example("ab", "{ a^n b^n | n >= 0 }", AN_BN),
    Example("ab", "{ a^n b^m | n > m >= 0 }", blocks("ab", lambda n, m: n > m)),
    Example("ab", "{ aᵐbⁿ : m ≤ n ≤ 2m }", blocks("ab", lambda m, n: m <= n <= 2 * m)),
    Example(
        "ab", "{ a^m b^n | 8m <= 9n and 11n <= 10m }", blocks("ab", lambda m, n: 8 * m <= 9 * n and 11 * n <= 10 * m)
    ),
    Example(
        "ab",
        "{ a^n b^(2n) | n mod 3 = 0 or n mod 2 = 0 }",
        blocks("ab", lambda n, m: m == 2 * n and n % 6 not in (1, 5)),
    ),
    Example("ab", "{ a^n b^m | m ≠ n }", blocks("ab", lambda n, m: n != m)),
    Example("ab", "{ a^n b^m | |n - m| <= 1 }", blocks("ab", lambda n, m: abs(n - m) <= 1)),
    Example("ab", "{ a^n b^(n/2) }", blocks("ab", lambda n, m: n == 2 * m)),
    Example("ab", "{ a^(n-m) b^m | m < 3 }", like("a*b{0,2}"), True),
    Example("ab", "{ a^n b^(n^2) }", blocks("ab", lambda n, m: m == n * n)),
    Example("ab", "{ a^n b^m | n divides m }", blocks("ab", lambda n, m: n > 0 and m % n == 0)),
    Example("ab", "{ a^n b^m | ∃k: m = kn }", blocks("ab", lambda n, m: m % n == 0 if n else m == 0)),
    Example("abc", "{ a^n b^(n+m) c^m : n ≥ 0 y m ≥ 0 }", blocks("abc", lambda i, j, k: j == i + k)),
    Example("abc", "{ aⁿbⁿcⁿ | n ≥ 1 }", blocks("abc", lambda i, j, k: i == j == k > 0)),
    Example("abc", "{ a^i b^j c^k | i < j, j < k }", blocks("abc", lambda i, j, k: i < j < k)),
    Example(
        "abc",
        "{ a^i b^j c^k | i, j, k >= 1, i = j or j = k }",
        blocks("abc", lambda i, j, k: min(i, j, k) and j in (i, k)),
    ),
    Example("abc", "{ a^i b^j c^k | if i = 1 then j = k }", blocks("abc", lambda i, j, k: i != 1 or j == k)),
    Example("abc", "{ a^i b^j c^(ij) | i, j >= 1 }", blocks("abc", lambda i, j, k: k == i * j > 0)),
    Example("abc", "{ a^i b^j c^k | k = max(i, j) }", blocks("abc", lambda i, j, k: k == max(i, j))),
    Example("abcd", "{ a^m b^n c^p d^q | m + n = p + q }", blocks("abcd", lambda m, n, p, q: m + n == p + q)),
    Example("abcd", "{ a^n b^m c^n d^m }", blocks("abcd", lambda m, n, p, q: (m, n) == (p, q))),
    Example("a", "{ a^(2^n) | n >= 0 }", lambda w: len(w).bit_count() == 1),
    Example("a", "{ a^n | n is a power of 3 }", lambda w: len(w) in (1, 3, 9, 27, 81)),
    Example("a", "{ a^p | p es primo }", lambda w: prime(len(w))),
    Example("a", "{ a^(n!) }", lambda w: len(w) in (1, 2, 6, 24, 120)),
    Example("a", "{ a^(n*m) | n, m >= 2 }", lambda w: len(w) > 1 and not prime(len(w))),
    Example("a", "{ a^(n(n+1)/2) }", lambda w: len(w) in [sum(range(n)) for n in range(20)]),
    Example("a", "{ a^(2^(2^(2^n))) }", lambda w: len(w) in (4, 16)),
    Example("a", "{ a^n | not ∃d: 1 < d < n and n mod d = 0 }", lambda w: len(w) < 2 or prime(len(w))),
    Example("a", "{ a^(3i+5j) }", lambda w: len(w) not in (1, 2, 4, 7), True),
    Example("a", "{ a^n | ∃k: n = 2k + 3 }", like("aaa(aa)*"), True),
    Example("a", "{ a^n | prime(n) and n < 12 }", lambda w: len(w) in (2, 3, 5, 7, 11), True),
    Example("ab", "{ a^(2n) b^(2m+1) | n >= 1 }", like("(aa)+b(bb)*"), True),
    Example("ab", "{ a^n b^m | n + m is even }", blocks("ab", lambda n, m: (n + m) % 2 == 0), True),
    Example("ab", "{ a^n b^m | n >= 2, m <= 3, nm >= 3 }", blocks("ab", lambda n, m: n >= 2 and m <= 3 <= n * m), True),
    Example("ab", "{ a^n b^n | n <= 3 }", blocks("ab", lambda n, m: n == m <= 3), True),
    Example("ab", "{ (ab)^n | n ≡ 1 (mod 3) }", like("ab(ababab)*"), True),
    Example("ab", "{ (a^n b)^m | m >= 1 }", like(r"(a*b)\1*")),
    Example("ab", "{ (a^n b^n)^m }", lambda w: any(w == ("a" * n + "b" * n) * m for n in range(25) for m in range(25))),
    Example("ab", "{ ab, ba, ε }", like("ab|ba|"), True),
    Example("ab", "{ w in {a,b}* | #a(w) = #b(w) }", lambda w: excess(w) == 0),
    Example("ab", "{ w ∈ {a,b}* | N_a(w) = 2N_b(w) }", lambda w: w.count("a") == 2 * w.count("b")),
    Example("ab", "{ w | #a(w) >= |w|/2 }", lambda w: excess(w) >= 0),
    Example("abc", "{ w | |w|_a = |w|_b = |w|_c }", lambda w: w.count("a") == w.count("b") == w.count("c")),
    Example("ab", "{ w | #ab(w) = #ba(w) }", lambda w: w[:1] == w[-1:], True),
    Example("ab", "{ w | #aa(w) = 2 }", lambda w: len(re.findall("(?=aa)", w)) == 2, True),
    Example("ab", "{ w | n_a(w) mod 3 > n_b(w) mod 3 }", lambda w: w.count("a") % 3 > w.count("b") % 3, True),
    Example("ab", "{ w | (#a(w) - #b(w)) mod 3 = 1 }", lambda w: excess(w) % 3 == 1, True),
    Example("ab", "{ w ∈ {a,b}* | impar(|w|) y par(N_a(w)) }", lambda w: len(w) % 2 and w.count("a") % 2 == 0, True),
    Example("ab", "{ w | |w| = k^2 for some k }", lambda w: len(w) in [k * k for k in range(12)]),
    Example("01", "{ w in {0,1}* | |w| > 0 and bin(w) mod 5 = 0 }", lambda w: w and value(w) % 5 == 0, True),
    Example(
        "01", "{ w | bin(w^R) ≡ 2 (mod 3) and bin(w) > 5 }", lambda w: value(w[::-1]) % 3 == 2 and value(w) > 5, True
    ),
    Example("01", "{ bin(n) | n is a multiple of 3 }", lambda w: like("0|1.*")(w) and value(w) % 3 == 0, True),
    Example(
        "01",
        "{ bin(p) | prime(p) }",
        lambda w: w[:1] == "1" and all(value(w) % d for d in range(2, int(value(w) ** 0.5) + 1)) and w != "1",
    ),
    Example("01#", "{ bin(n) # bin(n+1) }", lambda w: around(w, "#", successor)),
    Example("01+=", "{ x = y + z | x, y, z ∈ {0,1}*, bin(x) = bin(y) + bin(z) }", sums),
    Example("01", "{ w ∈ {0,1}* | no (w termina con 01) }", lambda w: not w.endswith("01"), True),
    Example(
        "ab", "{ w | w starts with a and w does not contain bbb }", lambda w: w[:1] == "a" and "bbb" not in w, True
    ),
    Example("ab", "{ w | w[-3] = a }", like(".*a.."), True),
    Example("ab", "{ w | w[2] ≠ a }", like(".b.*"), True),
    Example("abc", "{ w | w[1] = w[|w|] }", lambda w: w and w[0] == w[-1], True),
    Example("ab", "{ w | ∀i: if w[i] = a then w[i+1] = b }", like("(ab|b)*"), True),
    Example("01", "{ w | for all i <= |w|: if odd(i) then w[i] = 1 }", lambda w: "0" not in w[::2], True),
    Example("ab", "{ w | ∀i, 1 <= i <= |w|: w[i] = w[-i] }", lambda w: w == w[::-1]),
    Example("ab", "{ w | w in (a+b)*abb }", like(".*abb"), True),
    Example("ab", "{ x w x | x ∈ Σ, w ∈ Σ* }", like(r"(.).*\1"), True),
    Example("ab", "{ x y | |x| = 2, y ends with a }", like("..+a|..a"), True),
    Example("ab", "{ w w | |w| = 2 }", like(r"(..)\1"), True),
    Example("ab", "{ w | ∀c ∈ Σ: even(#c(w)) }", lambda w: w.count("a") % 2 == w.count("b") % 2 == 0, True),
    Example(
        "01",
        "{ w | for every substring u of w with |u| = 3: #0(u) >= 2 }",
        lambda w: all(w[i : i + 3].count("0") > 1 for i in range(len(w) - 2)),
        True,
    ),
    Example(
        "ab",
        "{ w | for all prefixes u of w: |#a(u) - #b(u)| <= 2 }",
        lambda w: all(abs(excess(u)) <= 2 for u in prefixes(w)),
        True,
    ),
    Example("ab", "{ w | for all prefixes u of w: #a(u) >= #b(u) and #a(w) = #b(w) }", balanced),
    Example(
        "ab",
        "{ w | #a(w) = #b(w), #a(u) > #b(u) for every nonempty proper prefix u of w }",
        lambda w: excess(w) == 0 and all(excess(u) > 0 for u in prefixes(w)[1:-1]),
    ),
    Example(
        "ab", "{ w | para todo sufijo u de w: #b(u) ≥ #a(u) }", lambda w: all(excess(u) <= 0 for u in prefixes(w[::-1]))
    ),
    Example(
        "()",
        "{ w | #((w) = #)(w) and for all prefixes u of w: #((u) >= #)(u) }",
        lambda w: balanced(w.replace("(", "a").replace(")", "b")),
    ),
    Example("ab", "{ w in {a,b}* | w = w^R }", lambda w: w == w[::-1]),
    Example("ab", "{ w | w is not a palindrome }", lambda w: w != w[::-1]),
    Example("ab", "{ w | w = w^R and #a(w) = #b(w) }", lambda w: w == w[::-1] and excess(w) == 0),
    Example("ab", "{ wwᴿ | w ∈ {a,b}* }", lambda w: halves(w, lambda x, y: x == y[::-1])),
    Example("abc", "{ w c w^R | w in {a,b}* }", lambda w: around(w, "c", lambda x, y: x == y[::-1])),
    Example("ab", "{ w w | w in {a,b}* }", like(r"(.*)\1")),
    Example("ab", "{ w | not ∃x: w = xx }", lambda w: not like(r"(.*)\1")(w)),
    Example("ab", "{ w^n | n >= 2 }", like(r"(.*)\1+")),
    Example("ab", "{ x y | |x| = |y|, x ≠ y }", lambda w: halves(w, str.__ne__)),
    Example("ab", "{ x a y | |x| = |y| }", lambda w: len(w) % 2 and w[len(w) // 2] == "a"),
    Example("ab", "{ u w w^R v | u, v, w ∈ Σ^+ }", like(r".+(.)\1.+")),
    Example("01#", "{ x # y | x, y ∈ {0,1}* y x ≠ y }", lambda w: around(w, "#", str.__ne__)),
    Example(
        "01#", "{ w#x | w, x ∈ {0,1}*, w^R is a substring of x }", lambda w: around(w, "#", lambda x, y: x[::-1] in y)
    ),
    Example(
        "abc",
        "{ x c y | x, y ∈ {a,b}*, #a(x) = #b(y) }",
        lambda w: around(w, "c", lambda x, y: x.count("a") == y.count("b")),
    ),
    Example("ab", "{ a^n w | w ∈ {a,b}* y n ≥ |w| }", lambda w: 2 * len(w.lstrip("a")) <= len(w)),
    Example("abc", "{ w c^|w| | w ∈ {a,b}* }", lambda w: halves(w, lambda x, y: "c" not in x and set(y) <= {"c"})),
    Example("ab", "{ a^n {a,b}^n }", lambda w: halves(w, lambda x, _: "b" not in x)),
    Example("ab", "{ w | w = a^n b^n or w = b^n a^n }", lambda w: AN_BN(w) or AN_BN(w[::-1])),
    Example("ab", "{ w | ∃x: |x| = |w| and w x ∈ a*b }", like("a+")),
    Example("ab", "{ a^n b^n }* − {ε}", lambda w: like("(a+b+)+")(w) and all(map(AN_BN, re.findall("a+b+", w)))),
    Example("ab", "complement({ a^n b^n }) ∩ a*b*", blocks("ab", lambda n, m: n != m)),
    Example("ab", "{ a^n b^(2n) }^R ∪ {a}{b}*", lambda w: blocks("ba", lambda m, n: m == 2 * n)(w) or like("ab*")(w)),
    Example(
        "ab",
        "({ w | even(|w|) } − { w | w contains aa })^R {b}",
        lambda w: len(w) % 2 and w[-1] == "b" and "aa" not in w,
        True,
    ),
    Example("ab", "L1 = { a^n b^n }\nL = { b^n w | w ∈ L1, n > 0 }", lambda w: w[:1] == "b" and AN_BN(w.lstrip("b"))),
]
