"""
What the states of a rule mean, as marked text: the parts of the live cells, and what they forbid.

A diagram becomes a chain of comparisons in each part, and some *details*, such as whether two
letters are neighbours. Diagrams that differ in one detail are told as one.

EXAMPLES:

Without 102, two letters may be forbidden just if a third lies between them::

    sage: from sage_stoimenow._pictures.state_text import _forbidden
    sage: from sage_stoimenow._enumeration.discovery.sketches import read
    sage: from sage_stoimenow._enumeration.discovery.found_rule import Portrait, Wording
    sage: from sage_stoimenow._enumeration.discovery.profiles import Profile
    sage: wording = Wording("", "", "letter", shows_gaps=True)
    sage: diagrams = [read(text) for text in ("A,-,B", "-,A,-,B", "A,-,B,-", "-,A,-,B,-")]
    sage: _forbidden(Portrait(Profile.of_letters("*").segments, (), set(diagrams), ()), wording)
    ['`a < b` in I, where `b` is not next to `a`']
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from string import ascii_lowercase
from typing import NamedTuple

from .._enumeration.discovery.found_rule import Portrait, Wording
from .._enumeration.discovery.profiles import Segment
from .._enumeration.discovery.sketches import GAP, Diagram, Level, Sketch, cells_of, levels_of
from .._enumeration.rules.guide import Guide, Path
from .rule_notation import RuleNotation
from .typography import unmarked

_FORBIDDEN = (
    "A continuation is forbidden if it has a pattern by itself, or if some of its {noun}s are as "
    "in a line below. Those are called `a, b, ...` in the order in which they come, and others may "
    "come between them."
)


class _Detail(NamedTuple):
    """A question about an entry of a continuation. Just one of its answers holds."""

    subject: str
    answers: tuple[str, ...]


_Details = dict[_Detail, frozenset[int]]  # the answers with which a continuation is forbidden


def _numeral(k: int) -> str:
    """
    Return the name of a part, counting from 0.

    EXAMPLES::

        sage: from sage_stoimenow._pictures.state_text import _numeral
        sage: [_numeral(k) for k in (0, 3, 18)]
        ['I', 'IV', 'XIX']
    """
    tens, ones = divmod(k + 1, 10)
    return "X" * tens + ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")[ones]


def _name(level: Level, wording: Wording) -> str:
    """Return the name of some equal entries."""
    unit = len(wording.forms)
    return " = ".join(wording.forms[k % unit] % ascii_lowercase[k // unit] for k in level)


def _details(
    sketch: Sketch, part: Segment, name: str, wording: Wording
) -> Iterator[tuple[_Detail, int]]:
    """Yield what a sketch says beside the order of its entries, each time with its answer."""
    cells, noun = cells_of(sketch), wording.cell
    used = [(k, level) for k, cell in enumerate(cells) for level in cell.levels]
    names = [f"`{_name(level[:1], wording)}`" for _, level in used]
    if wording.has_room and wording.has_value:
        for (k, level), entry in zip(used, names):
            yield _Detail(entry, ("is a new value", "is an old value")), level == cells[k].value
    if not part.is_run or not used:
        return
    if wording.shows_gaps:
        first = f"is at the start of {name}", f"is not at the start of {name}"
        yield _Detail(names[0], first), cells[0] == GAP
    pairs = pairwise(zip(used, names)) if wording.has_room or wording.shows_gaps else ()
    for ((j, _), lower), ((k, _), upper) in pairs:
        answers = [f"is in the {noun} of {lower}"] * wording.has_room
        if wording.shows_gaps:
            further = "further from" if wording.has_room else "not next to"
            answers += [f"is next to {lower}", f"is {further} {lower}"]
        else:
            answers += [f"is not in the {noun} of {lower}"]
        yield _Detail(upper, tuple(answers)), k - j - (not wording.has_room)
    if wording.shows_gaps and not part.mark.is_endless:
        last = f"is at the end of {name}", f"is not at the end of {name}"
        yield _Detail(names[-1], last), cells[-1] == GAP


def _merged(cases: list[_Details]) -> list[_Details]:
    """Return the same cases, but those that differ in just one detail as one."""
    for detail in list(cases[0]):
        answers: dict[tuple[frozenset[int], ...], frozenset[int]] = defaultdict(frozenset)
        for case in cases:
            answers[tuple({**case, detail: frozenset()}.values())] |= case[detail]
        cases = [{**dict(zip(cases[0], rest)), detail: own} for rest, own in answers.items()]
    return cases


def _is_possible(diagram: Diagram, parts: Sequence[Segment], wording: Wording) -> bool:
    """Return whether a diagram leaves the end of an endless run unused, where that is shown."""
    endless = (sketch for sketch, part in zip(diagram, parts) if part.mark.is_endless)
    return not wording.shows_gaps or all(cells_of(sketch)[-1] == GAP for sketch in endless)


def _forbidden(portrait: Portrait, wording: Wording) -> list[str]:
    """Return a line for each kind of continuation that is forbidden. The module has an example."""
    kinds, parts = defaultdict(list), portrait.segments
    for diagram in sorted(d for d in portrait.forbidden if _is_possible(d, parts, wording)):
        chains, details = [], {}
        for name, sketch, part in zip(map(_numeral, range(len(parts))), diagram, parts):
            if levels := levels_of(sketch):
                chain = " < ".join(_name(level, wording) for level in levels)
                chains.append(f"`{chain}` in {name}")
            for detail, answer in _details(sketch, part, name, wording):
                details[detail] = frozenset([answer])
        kinds[", ".join(chains)].append(details)
    lines = []
    for chain, cases in kinds.items():
        for case in _merged(cases):
            clauses = [
                f"{subject} " + " or ".join(answers[k] for k in sorted(chosen))
                for (subject, answers), chosen in case.items()
                if len(chosen) < len(answers)
            ]
            lines.append(f"{chain}, where {' and '.join(clauses)}" if clauses else chain)
    return sorted(lines, key=lambda line: (line.count(" in ") + line.count("<"), unmarked(line)))


def _described(portrait: Portrait, labels: str, wording: Wording) -> list[str]:
    """Return the lines on a state whose labels have some names."""
    lines = []
    for k, ((_, is_run, label, least), role) in enumerate(zip(portrait.segments, portrait.roles)):
        if label is not None:
            role = f"`{labels[label]}{' + 1' * least}` {wording.cell}s {role}"
        elif not is_run:
            role = role if role.startswith("the ") else f"1 {wording.cell} {role}"
        lines.append(f"  {_numeral(k):<5} {role}".rstrip())
    forbidden = [f"  {line}" for line in _forbidden(portrait, wording)]
    verdict = "It forbids" if forbidden else "It forbids nothing more."
    return [*lines, *portrait.totals, verdict, *forbidden]


def by_portraits(guide: Guide, portraits: dict[int, Portrait], wording: Wording) -> str:
    """Return the meaning of a rule from the search with labels. Merged states are each told."""
    notation, told = RuleNotation(guide.rule), set()
    legend = f"{wording.legend} {_FORBIDDEN.format(noun=wording.entry)}"
    legend += f" Only live {wording.cell}s count as lying between two others." * wording.shows_gaps
    paragraphs = [legend]
    places = {k: (image.child, -len(image.takes), k == 0) for k, image in guide.images.items()}
    for own in sorted(places, key=places.__getitem__):
        image = guide.images[own]
        node = notation.parent(image.child) if image.takes else notation.node(image.image(()))
        opening = f"`{node}` {'also stands' if image.child in told else 'stands'} for"
        told.add(image.child)
        if own:
            lines = _described(portraits[own], notation.labels(image.child), wording)
            paragraphs.append("\n".join([f"{opening} a prefix with the parts", *lines]))
        else:
            paragraphs.append(f"{opening} the empty prefix.")
    return "\n\n".join(paragraphs)


def by_examples(guide: Guide, name: Callable[[Path], str]) -> str:
    """Return the meaning of a rule whose states are those of an automaton."""
    notation = RuleNotation(guide.rule)
    legend = (
        "The prefixes in one state have the same tree of continuations. Here is the first prefix "
        "of each state, with all its children that lead to a member."
    )
    lines = [legend]
    for prefix, path in guide.examples():
        children = [
            f"{name((*path, entry))} in `{notation.node(guide.image(child.node))}`"
            for entry, _, child in guide.grown(prefix)
        ]
        node = notation.node(guide.image(prefix.node))
        own = f"{name(path) or 'The empty prefix'} is in `{node}`"
        lines.append(f"{own}. It goes on to {'; '.join(children) or 'nothing'}.")
    return "\n\n".join(lines)
