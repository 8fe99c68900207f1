"""The paper's seven-arc example, step by step and back."""

from sage_stoimenow import StoimenowMatching, bijections


def main() -> None:
    from sage.typeset.ascii_art import ascii_art

    matching = StoimenowMatching([5, 7, 8, 10, 1, 12, 2, 3, 13, 4, 14, 6, 9, 11])
    f = bijections.PsiPrime(7)
    sequence = f(matching)
    print(f"A Stoimenow matching:\n\n{ascii_art(matching)}\n")
    print(f"Remove the reduction arc, and note its label:\n\n{matching.trace()}\n")
    print(f"Psi' gives the ascent sequence {sequence}.\n")
    print(f"Add an arc for each letter:\n\n{sequence.trace()}\n")
    print(f"Back at the same matching: {sequence.trace()[-1][0] == (~f)(sequence) == matching}")


if __name__ == "__main__":
    main()
