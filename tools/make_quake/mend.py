"""Mends the labels that `ovpack check` finds fault with."""

Label = tuple[float, float, str]

# The model swallows the first sound of these, so they are better spliced from other takes.
SWALLOWED = {"Dp", "hp", "hs", "ht", "htS", "hT", "jd"}
# Their spare take is faint.
SINGLE = {"ft"}
# From closure to closure a label may be too short to judge, so it takes in some of its margins.
SHORTEST_SECONDS = 0.054


def mend(labels: list[Label]) -> list[Label]:
    """The labels that are kept, none of them too short."""
    mended: list[Label] = []
    for start, end, name in labels:
        if name not in SWALLOWED and not (name in SINGLE and mended[-1][2] == name):
            lack = max(0.0, SHORTEST_SECONDS - (end - start))
            mended.append((start - lack / 2, end + lack / 2, name))
    return mended
