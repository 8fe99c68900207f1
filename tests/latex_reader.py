"""Read LaTeX back as TeX would group it. Nothing here uses the package."""

import re

TOKEN = re.compile(r"\\[a-zA-Z]+|\\.|\d+(?:\.\d+)?|\S")
COMMANDS = {r"\frac": "((%s)/(%s))", r"\binom": "binomial(%s, %s)", r"\sqrt": "sqrt(%s)"}
SIGNS = {r"\geq": " >= ", r"\ldots": "...", r"\cdot": "*", r"\quad": "", ",": ", ", "=": " = "}
SIGNS |= {
    "+": " + ",
    "-": " - ",
    "/": "/",
    ":": ": ",
    ";": "; ",
    r"\to": " -> ",
    r"\emptyset": "nothing",
    "[": " [",
    "]": "]",
}
GREEK = r"\mu", r"\pi", r"\xi"


class Reader:
    """Juxtaposition is a product, but a ``function`` takes the brackets that follow it."""

    def __init__(self, text, functions):
        self.tokens, self.functions = TOKEN.findall(text)[::-1], functions

    def sequence(self, end=None):
        text, follows_value = "", False
        while self.tokens and self.tokens[-1] != end:
            if self.tokens[-1] in SIGNS:
                text, follows_value = text + SIGNS[self.tokens.pop()], False
            elif self.tokens[-1] == r"\text":
                self.tokens.pop()
                text, follows_value = f"{text} {self.argument().replace('*', '')} ", False
            else:
                text, follows_value = text + "*" * follows_value + self.factor(), True
        assert end is None or self.tokens.pop() == end
        return text.strip()

    def argument(self):
        """A group, or else a single character."""
        token = self.tokens.pop()
        assert token == "{" or token.isalnum() and len(token) == 1, token
        return self.sequence("}") if token == "{" else token

    def takes(self, token):
        return self.tokens[-1:] == [token] and self.tokens.pop()

    def factor(self):
        token = self.tokens.pop()
        if token in COMMANDS:
            text = COMMANDS[token] % tuple(
                self.argument() for _ in range(COMMANDS[token].count("%"))
            )
        elif token in "({":
            text = f"({self.sequence(')')})" if token == "(" else self.sequence("}")
        else:
            assert token[0].isalnum() or token in GREEK, token
            text = token.lstrip("\\")
        if self.takes("_"):
            index = self.argument().replace("*", "")
            text += index if index.isdigit() else f"_{index}"
        if text[0] in self.functions and self.takes("("):
            text += f"({self.sequence(')')})"
        if self.takes("^"):
            text += f"^({self.argument()})"
        return text


def formulas(text):
    """The formulas of an alignment, each on one line again."""
    text = re.sub(r"\\(begin|end){align(ed|\*)}|\\\\\s*&\\qquad|&|\\bigg[lr]", "", str(text))
    return [row.strip() for row in text.split(r"\\")]


def as_plain(text, functions=""):
    """The same mathematics in Sage's syntax. A stray or a missing brace fails an assertion."""
    (text,) = formulas(text)
    derivative = r"\(((?:\\partial_{\w} )+)([A-Z](?:_{\d+})?)\)"
    text = re.sub(
        derivative, lambda m: f"{{{m[2]}}}_{{{''.join(re.findall('{(.)}', m[1]))}}}", text
    )
    return Reader(text, functions).sequence()
