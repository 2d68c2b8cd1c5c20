"""What can a disc rule out?"""

import itertools
import math
import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from ...core.algorithms.enumeration import Box
from ...core.arrays import Array
from ...core.model.instance import Instance
from ...heuristics.circle import circle
from ...io.examples import example
from ..algorithm_exercises import RUGGED, Case, WriteIt
from ..answers import Hint, as_words


def _combinations_in(answer: Any) -> set[str]:
    """The answer's words. One may be written as "ELE", as ("E", "L", "E") or as "{E, L, E}"."""
    if isinstance(answer, Iterable) and not isinstance(answer, str):
        text = " ".join(word for part in answer for word in as_words(part))
    else:
        text = " ".join(as_words(answer))
    words = [word for word in text.upper().split() if word != "AND"]
    if all(len(word) == 1 for word in words):
        words = re.findall(".{1,3}", "".join(words))
    if not all(re.fullmatch("[GEL]{3}", word) for word in words):
        raise Hint('Give words with one letter for each retailer, as in ["GGG", "GGE"].')
    return set(words)


def exercise_1(answer: Any) -> str:
    """The combinations of sets at T0 = 2, in the lesson's disc."""
    sets = Box.over_disc(example("ruled-out"), np.array([50, 50]), 15).possible_sets(2)
    right = set(map("".join, itertools.product(*sets)))
    given = _combinations_in(answer)
    for word in sorted(given):
        for retailer, (letter, possible) in enumerate(zip(word, sets, strict=True), start=1):
            if letter not in possible:
                raise Hint(
                    f"{word} cannot occur: retailer {retailer}'s {letter} bar does not cover 2."
                )
    if given != right:
        raise Hint("Something is missing. If two of a retailer's bars cover 2, each gives a word.")
    return f"That is {len(right)} of the {3 ** len(sets)} words that three letters can make."


def _case(source: str | int, radius: float, discs: int, seed: int = 1, **instance: Any) -> Case:
    return Case(source, {"radius": radius, "max_iter": discs, "seed": seed}, **instance)


RARE_RUNS = (31, 3, 9), (43, 12, 2), (59, 3, 9), (60, 3, 9), (164, 3, 9), (223, 12, 2)
"""The seed, R and number of discs of runs in which some mistakes show that seldom do so."""
CASES = [
    _case("larger-radius", 4, 12),
    *(_case(*run) for run in RARE_RUNS),
    *(_case(seed, (0.5, 2, 8)[seed % 3], 12, seed=seed) for seed in range(18)),
    *(_case(seed, 3, 1 + seed, seed=seed, n=n) for n in (2, 3, 8) for seed in range(3)),
    _case(0, 1, 6, n=6, settings=RUGGED),
    _case(43, 0.5, 30),  # Its best elite winner comes from the 25th disc.
]

HINTS = {
    "never restarts": "never restarts. If a winner is inside its disc, draw a new centre.",
    "last elite": "returns the last elite winner. Return the cheapest elite winner.",
    "first elite": "returns the first elite winner. Search all the discs, then take the cheapest.",
    "last winner": "returns the winner of the last disc. Return the cheapest elite winner.",
    "best seen": "returns the cheapest winner of all. Circle returns the cheapest elite winner. "
    "It uses the other winners only if none is elite.",
    "never moves": "restarts after every disc. A winner outside its disc is the next centre.",
    "stays put": "leaves the disc where it is. A winner outside its disc is the next centre.",
    "same restart": "restarts at the same point each time. Make `rng` once, before the loop, "
    "and pass it to `random_location`.",
    "fixed seed": "always uses the seed 0. Pass the argument `seed` to `default_rng`.",
    "squared": "compares the squared distance with the radius. Use the distance itself.",
    "manhattan": "adds the differences in x and in y to get the distance from the centre. "
    "Use the straight line: `np.linalg.norm(winner - centre)`.",
    "fixed radius": "always uses a radius of 4. Use the argument `radius`.",
    "own intervals": "evaluates each Weber point with the vector that led to it. Use the best "
    "intervals for that point: `instance.cost(points)`.",
    "six discs": "always searches 6 discs. Use the argument `max_iter`.",
    "one disc fewer": "searches one disc too few. Search `max_iter` discs.",
    "one disc more": "searches one disc too many. Search `max_iter` discs.",
}


def _flawed_winner(mistake: str, instance: Instance, centre: Array, radius: float) -> Array:
    vectors = Box.over_disc(instance, centre, radius).admitted()
    points = instance.best_location(vectors)
    costs = instance.cost(points, vectors if mistake == "own intervals" else None)
    return points[costs.argmin()]


def flawed(
    mistake: str, instance: Instance, start: Array, radius: float, max_iter: int, seed: int
) -> Array:
    """Circle with one of the mistakes in HINTS."""
    rng = np.random.default_rng(0 if mistake == "fixed seed" else seed)
    wrong_counts = {"six discs": 6, "one disc fewer": max_iter - 1, "one disc more": max_iter + 1}
    if mistake == "fixed radius":
        radius = 4
    centre = start
    elite, winners = [], []
    for _ in range(wrong_counts.get(mistake, max_iter)):
        winner = _flawed_winner(mistake, instance, centre, radius)
        winners.append(winner)
        distance = math.dist(winner, centre)
        if mistake == "squared":
            distance = distance**2
        elif mistake == "manhattan":
            distance = abs(winner - centre).sum()
        is_inside = distance <= radius
        if is_inside:
            elite.append(winner)
        restarts = {"never restarts": False, "never moves": True}.get(mistake, is_inside)
        if restarts:
            centre = instance.random_location(seed if mistake == "same restart" else rng)
        elif mistake != "stays put":
            centre = winner
    wrong_choices = {
        "last elite": elite[-1:],
        "first elite": elite[:1],
        "last winner": winners[-1:],
        "best seen": winners,
    }
    choices = wrong_choices.get(mistake, elite) or winners
    return min(choices, key=instance.cost, default=start)


exercise_2 = WriteIt(circle, "piimr.circle", CASES, flawed, HINTS)
