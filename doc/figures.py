"""The manual's figures."""

from sage_stoimenow import (
    AscentSequence,
    DescentSequence,
    DifferenceAscentSequence,
    FishburnPermutations,
    IntervalOrders,
    InversionSequence,
    InversionSequences,
    PAscentSequence,
    StoimenowMatching,
    StoimenowMatchings,
    WeakAscentSequence,
)


def _histogram():
    from sage.misc.randstate import set_random_seed
    from sage.plot.histogram import histogram

    set_random_seed(1)
    heights = [IntervalOrders(100).random_element().height() for _ in range(500)]
    bins = [k - 0.5 for k in range(min(heights), max(heights) + 2)]
    picture = histogram(heights, bins=bins, figsize=4)
    set_random_seed(1)  # for the random matching
    return picture


def draw_all(folder):
    m = StoimenowMatching([5, 7, 8, 10, 1, 12, 2, 3, 13, 4, 14, 6, 9, 11])
    x = AscentSequence(m)
    order = x.to_interval_order()
    pictures = {
        "matching": m.plot(labels=True),
        "trace": m.trace().plot(),
        "rem1": StoimenowMatching("3 4 1 2 7 9 5 10 6 8").plot_removal(),
        "rem2": StoimenowMatching("4 5 7 1 2 8 3 6 10 9").plot_removal(),
        "rem3": m.plot_removal(),
        "add1": StoimenowMatching("351624").plot_addition(0),
        "add2": StoimenowMatching("45712836").plot_addition(2),
        "add3": m.remove_arc()[0].plot_addition(1),
        "plain": m.plot(highlight=False),
        "sequence": x.plot(),
        "modified": x.to_modified_ascent_sequence().plot(),
        "order": order.plot(),
        "hasse": order.plot(style="hasse"),
        "permutation": x.to_fishburn_permutation().plot(),
        "matrix": x.to_fishburn_matrix().plot(),
        "inversion": InversionSequence("002140").plot(),
        "tree": InversionSequences(avoiding="201").generating_tree().plot(depth=4),
        "histogram": _histogram(),
        "weak": WeakAscentSequence("002103").plot(),
        "difference": DifferenceAscentSequence("010324", d=2).plot(),
        "p-ascent": PAscentSequence("021304", p=2).plot(),
        "descent": DescentSequence("010213").plot(),
        "forms": m.plot_forms(),
        "print": m.plot(monochrome=True, labels=True, numbers=False),
        "occurrence": m.plot(highlight=m.occurrences("abcabc")[0]),
        "gallery": IntervalOrders(4).plot(style="hasse", numbers=False, columns=5),
        "random": StoimenowMatchings(1000).random_element().plot(),
        "heat": FishburnPermutations(200, avoiding="4321").heat_map(300),
    }
    folder.mkdir(exist_ok=True)
    for name, picture in pictures.items():
        picture.save(str(folder / f"{name}.png"))
