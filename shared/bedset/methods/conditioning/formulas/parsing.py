"""Reads a formula into a list of terms, each operation after its operands."""

import re
from dataclasses import dataclass

from bedset.core.errors import InvalidInput, suggestion
from bedset.methods.conditioning.formulas import operations
from bedset.methods.conditioning.formulas.operations import FUNCTIONS, OPERATORS, Operation

MOST_CHARACTERS, MOST_DEPTH = 2000, 40
_TOKEN = re.compile(
    r"""(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
      | (?P<name>[^\W\d]\w*)
      | (?P<text>"[^"]*"|'[^']*')
      | (?P<sign>\*\*|[<>=!]=|[-+*/^<>(),])
      | (?P<stray>\S)""",
    re.VERBOSE,
)
_HINTS = {"=": "Compare with ==.", "&": "Write and.", "|": "Write or.", "!": "Write not."}
_HINTS |= dict.fromkeys("\"'", "The quotation is not closed.")


@dataclass(frozen=True)
class Name:
    """A curve or a zone, and where the formula names it, counting from 0."""

    text: str
    position: int
    is_zone: bool = False


Term = float | Name | tuple[Operation, int]


@dataclass(frozen=True)
class _Token:
    kind: str
    text: str
    position: int


def parse(expression: str) -> list[Term]:
    """The terms of a formula. An operation comes with its number of operands.

    >>> parse("2 * (GR - ")
    Traceback (most recent call last):
    bedset.core.errors.InvalidInput: At character 11 of '2 * (GR - ': a value is missing.
    """
    if len(expression) > MOST_CHARACTERS:
        raise InvalidInput(f"A formula may have {MOST_CHARACTERS} characters. Split it in two.")
    return _Parser(expression).whole()


def fault(expression: str, position: int, what: str) -> InvalidInput:
    start, stop = max(position - 40, 0), position + 40
    shown = "..." * bool(start) + expression[start:stop] + "..." * (stop < len(expression))
    return InvalidInput(f"At character {position + 1} of '{shown}': {what}".rstrip())


class _Parser:
    """Precedence climbing."""

    def __init__(self, expression: str) -> None:
        self._expression = expression
        found = _TOKEN.finditer(expression)
        tokens = [_Token(str(one.lastgroup), one.group(), one.start()) for one in found]
        self._tokens = [_Token("end", "", len(expression)), *reversed(tokens)]
        self._terms: list[Term] = []

    def whole(self) -> list[Term]:
        for token in reversed(self._tokens):
            if token.kind == "stray":
                hint = _HINTS.get(token.text, 'Write an unusual mnemonic as curve("NAME").')
                raise self._fault(token, f"{token.text} has no meaning here. {hint}")
        self._operation(0, 0)
        self._expect("", "an operator")
        return self._terms

    def _operation(self, looser: int, depth: int) -> None:
        """A value, and all the operators after it that bind more tightly than ``looser``."""
        if depth > MOST_DEPTH:
            raise self._fault(self._tokens[-1], f"it is nested over {MOST_DEPTH} deep.")
        self._value(depth)
        last = 0
        while (found := OPERATORS.get(self._tokens[-1].text.lower())) and found[0] > looser:
            token, (binds, operation) = self._tokens.pop(), found
            if binds == last == operations.COMPARISON_BINDS:
                raise self._fault(token, "comparisons do not chain. Join them with and.")
            # Powers group from the right.
            self._operation(binds - (binds == operations.POWER_BINDS), depth + 1)
            self._terms.append((operation, 2))
            last = binds

    def _value(self, depth: int) -> None:
        token = self._tokens.pop()
        word = token.text.lower()
        if token.kind == "number":
            self._terms.append(float(word))
        elif word == "(":
            self._operation(0, depth + 1)
            self._expect(")", "an operator or )")
        elif word in ("+", "-"):
            self._operation(operations.SIGN_BINDS, depth + 1)
            self._terms += [(operations.NEGATIVE, 1)] if word == "-" else []
        elif word == "not":
            self._operation(operations.NOT_BINDS, depth + 1)
            self._terms.append((operations.NOT, 1))
        elif token.kind == "text":
            raise self._fault(token, f"write curve({token.text}) or zone({token.text}).")
        elif token.kind != "name" or word in OPERATORS:
            raise self._fault(token, "a value is missing.")
        elif self._takes("("):
            self._call(token, depth)
        else:
            self._terms.append(operations.CONSTANTS.get(word, Name(token.text, token.position)))

    def _call(self, token: _Token, depth: int) -> None:
        name = token.text.lower()
        if name in ("curve", "zone"):
            if (quoted := self._tokens.pop()).kind != "text":
                raise self._fault(quoted, f"{name} takes a name in quotation marks.")
            self._terms.append(Name(quoted.text[1:-1], quoted.position, name == "zone"))
            self._expect(")", ")")
            return
        if not (function := FUNCTIONS.get(name)):
            hint = suggestion(name, [*FUNCTIONS, "curve", "zone"])
            raise self._fault(token, f"there is no function {token.text}. {hint}")
        count = 0
        while not count or self._takes(","):
            self._operation(0, depth + 1)
            count += 1
        self._expect(")", "an operator, a comma or )")
        if not function.fewest <= count <= function.most:
            wanted = " to ".join(map(str, sorted({function.fewest, function.most})))
            raise self._fault(token, f"{name} takes {wanted} values, not {count}.")
        self._terms.append((function, count))

    def _takes(self, text: str) -> bool:
        return self._tokens[-1].text == text and bool(self._tokens.pop())

    def _expect(self, text: str, wanted: str) -> None:
        if not self._takes(text):
            token = self._tokens[-1]
            raise self._fault(token, f"expected {wanted}, but found {token.text or 'the end'}.")

    def _fault(self, token: _Token, what: str) -> InvalidInput:
        return fault(self._expression, token.position, what)
