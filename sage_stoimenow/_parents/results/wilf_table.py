"""
A table of Wilf classes, with what is proved and what is open.

Sets of patterns with the same first counts form a *group*. A group consists of *rows*, each of sets
that are proved equivalent. Rows of one group are told apart only if both have a proved function.

EXAMPLES::

    sage: AscentSequences().wilf_classification(["001", "012", "101", "000"], 8)
    Theorem: the 4 sets fall into 3 Wilf classes.
    Each row has the sets of patterns, and how many of the ascent sequences avoid them at the sizes
    0 to 8.
    <BLANKLINE>
    1. {001}, {012}
       1, 1, 2, 4, 8, 16, 32, 64, 128
       F(z) = (1 - z)/(1 - 2*z)
    2. {000}
       1, 1, 2, 4, 10, 27, 83, 277, 1015
    3. {101}
       1, 1, 2, 5, 14, 42, 132, 429, 1430
       F(z) = (1 - sqrt(1 - 4*z))/(2*z)
"""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Any, NamedTuple

from sage.misc.latex import latex, str_function
from sage.rings.integer import Integer

from ..._pictures.display import is_for_math_mode
from ..._pictures.documents import Block, Environment, Table, wrapped
from ..._pictures.line_breaks import glued
from ..._pictures.printers import Typesetter
from ..._pictures.proof_text import package
from ..._pictures.typography import escaped
from ..._support import ram
from ..._support.notices import track
from ..._support.signatures import PlainClass, PlainData, exported
from ..._support.types import Word
from . import storage
from .written_proof import Argument, WrittenProof, written

_SHOWN = 8  # the counts are shown up to this size, and further if that tells more groups apart
_IN_CELL = Typesetter(room=130)
_REASON = (
    "A computer counted each set up to size {n}, with {package}. Two rows differ if those counts "
    "do, or if they have different formulas. The theorems below join the sets in each row, by the "
    "same formula or as equally many."
)


class _Row(NamedTuple):
    counts: Word
    sets: tuple[Any, ...]  # texts, or () for the empty set
    formula: Any  # a theorem, or None
    links: tuple[Any, ...]  # the equivalences that join the sets

    def names(self) -> list[str]:
        return ["{" + (text or "") + "}" for text in self.sets]


@exported
class WilfClassification(PlainData, metaclass=PlainClass):
    r"""
    Sets of patterns, in rows. Those in one row are proved to be Wilf-equivalent.

    Different rows are proved to differ, but for the :meth:`open_cases`. ``latex`` gives a
    ``longtable``, which needs the package of that name.

    EXAMPLES::

        sage: W = FishburnPermutations().wilf_classification(3, 8); W
        Theorem: the 6 sets fall into 3 Wilf classes.
        ...
        sage: latex(W)
        \begin{longtable}...
        1 & \raggedright \{123\}, \{132\}, \{213\}, \{312\} &
        \raggedright 1, 1, 2, 4, 8, 16, 32, 64, 128...F(z) = \frac{1 - z}{1 - 2 z}...
    """

    def __init__(self, family: Any, rows: Iterable[Any], format: int) -> None:
        """Keep the class, and for each row its counts, sets, formula and equivalences."""
        self._family, self._rows = family, tuple(_Row(*row) for row in rows)
        self._format = storage.check_format(format)

    def __reduce__(self) -> tuple[Any, ...]:
        return WilfClassification, (self._family, tuple(map(tuple, self._rows)), self._format)

    def _groups(self) -> Iterator[tuple[list[int], int]]:
        """Yield the rows of each group, by their numbers from 1, and how many surely differ."""
        for _, group in groupby(enumerate(self._rows, 1), lambda pair: pair[1].counts):
            numbers, rows = zip(*group)
            yield list(numbers), max(len({row.formula for row in rows if row.formula}), 1)

    def _texts(self) -> tuple[list[str], list[str], list[str]]:
        """Return the sentences above the table, the counts in each row, and the open cases."""
        (least, most), every = self.bounds(), {row.counts for row in self._rows}
        n = max(map(len, every), default=1) - 1
        sizes = range(min(_SHOWN, n), n + 1)
        shown = next(k for k in sizes if len({counts[: k + 1] for counts in every}) == len(every))
        sets = sum(len(row.sets) for row in self._rows)
        subject = "1 set falls" if sets == 1 else f"{sets} sets fall"
        number = f"at least {least} and at most {most}" if least < most else least
        head = [
            f"The {subject} into {number} Wilf class{'es' * (most != 1)}.",
            f"Each row has the sets of patterns, and how many of the {self._family._in_words()} "
            f"avoid them at the sizes 0 to {shown}.",
        ]
        cases = [
            f"Open: the rows {', '.join(map(str, rows[:-1]))} and {rows[-1]} agree up to size {n}, "
            "which is no proof."
            for rows, different in self._groups()
            if len(rows) > different
        ]
        return head, [", ".join(map(str, row.counts[: shown + 1])) for row in self._rows], cases

    def _repr_(self) -> str:
        (claim, legend), _, _ = self._texts()
        lines = f"Theorem: {claim[0].lower()}{claim[1:]}", wrapped(legend), "", self._listing()
        return "\n".join(lines).rstrip()

    def _listing(self) -> str:
        """Return the rows and the open cases as plain text."""
        (_, counts, cases), lines = self._texts(), list[str]()
        for number, (row, shown) in enumerate(zip(self._rows, counts), 1):
            # No line ends within a set, as its spaces are hidden until the end.
            sets = ", ".join(name.replace(" ", "\0") for name in row.names())
            cells = [sets, shown, *([row.formula._stated()] if row.formula else [])]
            indent = " " * len(start := f"{number}. ")
            for first, cell in zip([start, indent, indent], cells):
                lines.append(wrapped(cell, initial_indent=first, subsequent_indent=indent))
        return "\n".join(lines + [""] * bool(cases) + cases).replace("\0", " ").rstrip()

    def _latex_(self) -> str:
        return str_function(repr(self)) if is_for_math_mode() else self._longtable(has_head=True)

    def _longtable(self, has_head: bool) -> str:
        latex.add_package_to_preamble_if_available("longtable")
        head, counts, cases = self._texts()
        end, whole = r" \tabularnewline", r"\multicolumn{3}{@{}p{\linewidth}@{}}{\raggedright %s}"
        rule = r"\noalign{\smallskip} \hline \noalign{\smallskip}"
        lines = [
            r"\begin{longtable}{@{}p{0.06\linewidth}@{}p{0.4\linewidth}@{\hspace{0.03\linewidth}}"
            r"p{0.51\linewidth}@{}}",
            *[whole % escaped(" ".join(head)) + end] * has_head,
            rule,
        ]
        for number, (row, shown) in enumerate(zip(self._rows, counts), 1):
            # A page cannot end within a line of the table, so a long row takes several.
            sets = list(map(escaped, row.names()))
            sets = [text.replace(" ", "~") if len(text) < 30 else text for text in sets]
            first, *more = (", ".join(sets[k : k + 24]) for k in range(0, len(sets), 24))
            if row.formula:
                shown += rf"\par\smallskip $\displaystyle {glued(row.formula._stated(_IN_CELL))}$"
            lines.append(rf"{number} & \raggedright {first} & \raggedright {shown}{end}")
            lines += [*(rf"& \raggedright {text} &{end}" for text in more), rule]
        return "\n".join([*lines, *(whole % case + end for case in cases), r"\end{longtable}"])

    def bounds(self) -> tuple[Integer, Integer]:
        """
        Return the least and the greatest number of Wilf classes that the proofs allow.

        EXAMPLES::

            sage: AscentSequences().wilf_classification(["201", "210"], 6).bounds()
            (2, 2)
            sage: AscentSequences().wilf_classification(["201", "210"], 5).bounds()
            (1, 2)
        """
        return Integer(sum(different for _, different in self._groups())), Integer(len(self._rows))

    def classes(self) -> list[list[str]]:
        """
        Return the sets in each row. Each can be given as ``avoiding``, and is a text unless empty.

        EXAMPLES::

            sage: AscentSequences().wilf_classification(2, 5, sets_of=2).classes()
            [['00, 01'], ['00, 10', '01, 10']]
        """
        return [list(row.sets) for row in self._rows]

    def open_cases(self) -> list[list[list[str]]]:
        """
        Return each list of :meth:`classes` whose counts agree, but which may or may not differ.

        Two of them that both have a formula in the table do differ.

        EXAMPLES::

            sage: AscentSequences().wilf_classification(["201", "210", "101"], 5).open_cases()
            [[['201'], ['210']]]
        """
        groups = (rows for rows, different in self._groups() if len(rows) > different)
        return [[list(self._rows[k - 1].sets) for k in rows] for rows in groups]

    def _argument(self) -> Argument:
        """Return the theorem with its table, and the proof that the other theorems complete."""
        (head, _, _), claims = self._texts(), []
        for number, row in enumerate(self._rows, 1):
            for text, name in zip(row.sets, row.names()):
                if definition := self._family.subset(avoiding=text)._subject().definition:
                    claim = {
                        "title": f"The counts of {name} in row {number}",
                        "check": "check_counts",
                    }
                    claims.append({**claim, "definition": definition, "counts": row.counts})
        if claims:
            claims[-1]["left out"] = "the greater sizes in the table, where some rows first differ"
        n = max((len(row.counts) for row in self._rows), default=1) - 1
        blocks: list[Block] = [
            Environment("theorem", [" ".join(head)]),
            Table(self._listing(), self._longtable(has_head=False)),
            Environment("proof", [_REASON.format(n=n, package=package())]),
        ]
        return Argument(blocks, claims)

    def proof(self) -> WrittenProof:
        """
        Return the table as a theorem, and then each equivalence and formula with its proof.

        All are checked again. The result is text, which ``latex`` typesets for a paper. Its
        :meth:`~WrittenProof.script` checks it without the package.

        EXAMPLES::

            sage: InversionSequences().wilf_classification(["201", "210"], 8).proof()
            Theorem. The 2 sets fall into 1 Wilf class. ...
            Row 1.
            <BLANKLINE>
            Theorem. These two classes are equally many at every size:
            ...
        """
        with ram.Guard():
            arguments = [self._argument()]
            for number, row in track(enumerate(self._rows, 1), "rows proved", len(self._rows)):
                used = {id(row.formula): (row.formula, None)} if row.formula else {}
                checked = [(link._argument(), link._used()) for link in row.links]
                used |= {id(f): (f, of) for _, formulas in checked for f, of in formulas}
                own = [argument for argument, formulas in checked if not formulas]
                own += [f._argument(subject) for f, subject in used.values()]
                arguments += [Argument([f"*Row {number}.*"], []), *own] if own else []
            return written(arguments)
