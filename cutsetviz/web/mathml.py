"""A few commands of TeX as MathML, which browsers typeset without a library."""

import re

Node = list["str | Node"]
"""An element's tag, and then its children."""

_TOKEN = re.compile(r"\\text\{[^}]*\}|\\[a-z]+|[0-9]+|\S")
_LARGE_OPERATORS = {r"\sum": "∑", r"\prod": "∏"}
_SCRIPTS = {"_": "msub", "^": "msup", "_^": "msubsup"}
_LIMITS = {"_": "munder", "^": "mover", "_^": "munderover"}


def mathml(formula: str) -> Node:
    r"""It knows braces, _ and ^, \frac, \sqrt, \hat, \sum, \prod, \text and \quad.

    >>> mathml(r"\frac{1}{T} x_i")
    ['mrow', ['mfrac', ['mn', '1'], ['mi', 'T']], ['msub', ['mi', 'x'], ['mi', 'i']]]
    """
    tokens = ["}", *reversed(_TOKEN.findall(formula))]
    try:
        row = _row(tokens)
    except IndexError:
        raise ValueError(f"The formula {formula} ends too soon.") from None
    if tokens:
        raise ValueError(f"The formula {formula} closes a brace that it never opened.")
    return row


def _row(tokens: list[str]) -> Node:
    """Takes tokens from the end of the list, up to a closing brace."""
    items: list[Node] = []
    while tokens[-1] != "}":
        tags = _LIMITS if tokens[-1] in _LARGE_OPERATORS else _SCRIPTS
        base, scripts = _atom(tokens), {}
        while tokens[-1] in ("_", "^"):
            sign = tokens.pop()
            scripts[sign] = _atom(tokens)
        signs = "".join(sign for sign in "_^" if sign in scripts)
        items.append([tags[signs], base, *(scripts[sign] for sign in signs)] if signs else base)
    tokens.pop()
    return items[0] if len(items) == 1 else ["mrow", *items]


def _atom(tokens: list[str]) -> Node:
    match token := tokens.pop():
        case "{":
            return _row(tokens)
        case r"\frac":
            return ["mfrac", _atom(tokens), _atom(tokens)]
        case r"\sqrt":
            return ["msqrt", _atom(tokens)]
        case r"\hat":
            return ["mover", _atom(tokens), ["mo", "\N{MODIFIER LETTER CIRCUMFLEX ACCENT}"]]
        case r"\quad":
            return ["mtext", "\N{EM SPACE}"]
        case _ if token in _LARGE_OPERATORS:
            return ["mo", _LARGE_OPERATORS[token]]
        case _ if token.startswith(r"\text{"):
            return ["mtext", token[6:-1].replace(" ", "\N{NO-BREAK SPACE}")]
        case _ if token.startswith("\\"):
            raise ValueError(f"{token} is not among the commands that mathml.py knows.")
    return ["mn" if token.isdigit() else "mi" if token.isalpha() else "mo", token]
