"""Right and wrong answers to the exercises of notebooks 0 to 7, and the hints that they get."""

import ast
import functools
import itertools
import re
from collections.abc import Iterator

import nbformat
import numpy as np
import pandas as pd
import pytest
from helpers import ROOT

import piimr
from piimr.lessons import Box, algorithm_exercises, alternation, check, watch
from piimr.lessons.checks import lesson_03, lesson_04, lesson_06, long_runs
from piimr.lessons.exercises import judge_of
from piimr.lessons.marking import same_place

SHOPS = piimr.example("three-shops")
STUCK = piimr.example("stops-early")


@functools.cache
def functions_for(exercise):
    """The source of each function that a notebook defines, up to an exercise's answer."""
    (path,) = (ROOT / "notebooks").glob(f"0{exercise[0]}_*.ipynb")
    functions = {}
    for cell in nbformat.read(path, as_version=4).cells:
        if cell.cell_type == "code":
            nodes = [node for node in ast.parse(cell.source).body if type(node) is ast.FunctionDef]
            functions |= {node.name: ast.unparse(node) for node in nodes}
        if cell.source.startswith(f"# Answer {exercise}"):
            break
    return functions


def answer(exercise, *changes):
    """A notebook's own answer. `changes` are pairs of an old text and its replacement."""
    functions = functions_for(exercise)
    source = "\n".join(functions.values())
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in source
        source = source.replace(old, new)
    notebook = {"np": np, "piimr": piimr, "Box": Box, "pairwise": itertools.pairwise}
    notebook |= {"shops": SHOPS, "gets_stuck": STUCK, "Iterator": Iterator}
    exec(source, notebook)
    return notebook[list(functions)[-1]]


# Answers that are values.

CHICAGO = 4.04252
ONCE_A_PERIOD = 100 * (SHOPS.cost((50, 50), [1] * 4) / SHOPS.cost((50, 50), [1, 1 / 4, 1, 2]) - 1)
RIGHT_VALUES = {
    "0.1": ["Köln", " koln", "KOELN", "Cologne", "Köln, Germany", ("Köln", 62.0), ["Köln"]],
    "0.2": [CHICAGO, 4.04, 4.0, 4, "4.04%", np.float32(CHICAGO), [4.043]],
    "1.1": [ONCE_A_PERIOD, 20.6, 21, "20.6 %", np.array([ONCE_A_PERIOD])],
    "2.2": ["L", " l", ["L"], {"L"}],
    "3.2": [
        ["Factory", "Town"],
        "town and factory",
        np.array(["Factory", "Town"]),
        {"Town": 1, "Factory": 2},
        pd.Series({"Factory": 12951.4, "Town": 12951.4}),
        pd.Series(["Factory", "Town"]),
    ],
    "4.2": [1.5, "1.5", np.arange(0.5, 2, 0.5)[-1], [1.5], 0.1 * 15],
    "4.3": [2, 2.0, np.int64(2), "2", 3],
    "5.1": [
        ["ELE", "ELL"],
        "ell, ele",
        "ELE and ELL",
        "{E, L, E}, {E, L, L}",
        {"ELL", "ELE"},
        np.array(["ELE", "ELL"]),
        list(itertools.product("E", "L", "EL")),
        ["E L E", "E,L,L"],
    ],
    "6.2": [648, 648.0, "648", np.prod([2.0, 3, 3, 4, 3, 3])],
    "6.3": [20, 20.0, np.int64(20), "20", [20]],
    "7.1": [
        (3.0960, 1.0329),
        [3.1, 1.03],
        np.array([3.10, 1.03]),
        pd.Series([3.096, 1.033]),
        {"powers of two": 3.1, "own error": 1.03},
        "3.10%, 1.03%",
    ],
}
WRONG_VALUES = {
    "0.1": [
        ("Nashville", "American"),
        ("Essen", "Solve the example"),
        ("Kolnberg", "Solve the example"),
        ("", "Solve the example"),
        (62.0, "Solve the example"),
        (["Köln", "Paris"], "one city"),
    ],
    "0.2": [
        (CHICAGO / 100, "share"),
        (1 + CHICAGO / 100, "ratio"),
        (3.89, "higher cost"),
        (1_417_150, "whole cost"),
        (55_063, "in money"),
        (1.1 * CHICAGO, "Compare"),
        (0.9 * CHICAGO, "Compare"),
        (10**400, "too large"),
    ],
    "1.1": [
        (SHOPS.cost((50, 50), [1] * 4), "whole cost"),
        (1512.6, "in money"),
        (21.44, "best intervals"),
        (120.6, "Subtract 100"),
        (17.1, "higher cost"),
        (20, "rounded too much"),
        (1.1 * ONCE_A_PERIOD, "new cost"),
    ],
    "2.2": [
        ("G", "Village still has τ′ = 3.03"),
        ("E", "What happens to τ"),
        ("G or L", "one letter"),
        ("GEL", "one letter"),
        ("not L", "one letter"),
        (3, "one letter"),
    ],
    "3.2": [
        (["City", "Village"], "Name the others"),
        (["Factory"], "every site"),
        (["Factory", "Town", "City", "Village"], "every site"),
        ([], "every site"),
        (["Factory", "Paris"], "list of names"),
        (12951.4, "list of names"),
    ],
    "4.2": [
        (5, "smaller λ does too"),
        (1.65, "smaller λ does too"),
        (1.35, "multiple of 0.5"),
        (1, "λ = 1, the run ends 0.52% above"),
        (20, "λ = 20, the run ends 0.52% above"),
        (0, "one of the distances"),
        (float("inf"), "one of the distances"),
    ],
    "4.3": [
        (100, "equal costs"),
        (98, "not cheaper"),
        (18, "λ = 5"),
        (0, "same start"),
        (1, "same start"),
        (4, "same start"),
        (0.02, "same start"),
    ],
    "5.1": [
        (["ELE"], "missing"),
        ([], "missing"),
        ("ELE, GLL", "GLL cannot occur: retailer 1's G bar"),
        (["ELE", "ELL", "EEL"], "retailer 2's E bar"),
        (["ELG"], "retailer 3's G bar"),
        (["E", "L", "EL"], "one letter for each"),
        ("ELEL", "one letter for each"),
        (2, "one letter for each"),
    ],
    "6.2": [
        (18, "sum"),
        (48, "one of each site"),
        (4096, "ratios"),
        (647, "Count each"),
        (650, "Count each"),
    ],
    "6.3": [
        (0, "For seed 0, Local Search and the optimum both cost"),
        ([20, 0], "For seed 0"),
        (-1, "whole number"),
        (20.5, "whole number"),
        ([], "whole number"),
        (True, "numbers only"),
    ],
    "7.1": [
        ((3.10, 1.0020), "second is the excess"),
        ((3.1, 1.0), "either the excess, or the own error rounded"),
        ((1.03, 3.10), "wrong order"),
        ((4.13, 1.03), "first number is the whole gap"),
        ((3.10, 4.13), "second is the whole gap"),
        ((3.10, 0.0103), "second is a share"),
        ((0.031, 0.0103), "That is a share"),
        ((3.41, 1.03), "first part goes"),
        ((3.10, 1.14), "own error goes"),
        (4.13, "two numbers"),
        ((3.10, 1.03, 4.13), "two numbers"),
    ],
}


@pytest.mark.parametrize("exercise", RIGHT_VALUES)
def test_a_right_value_passes_in_any_form(exercise):
    assert [value for value in RIGHT_VALUES[exercise] if not check(exercise, value)] == []


@pytest.mark.parametrize("exercise", WRONG_VALUES)
def test_a_wrong_value_gets_its_hint(exercise):
    for value, hint in WRONG_VALUES[exercise]:
        verdict = check(exercise, value)
        assert verdict.kind == "wrong" and hint in verdict.remark, (value, verdict)


@pytest.mark.parametrize(
    ("exercise", "value", "words"),
    [
        ("0.1", "Köln", "62 km from Köln"),
        ("0.2", 4.04, "55,063 more"),
        ("4.3", 2, "the source's λ = 0.1"),
        ("4.3", 2, "the count is 18"),
        ("4.3", 3, "own seed"),
        ("5.1", "ELE ELL", "2 of the 27"),
        ("6.2", 648, "10^30"),
        ("6.3", 20, "seed 20, it takes 2 halvings"),
        ("7.1", (3.1, 1.03), "gap is 4.13%. Even a perfect method leaves a gap of 3.10%"),
    ],
)
def test_the_numbers_in_a_remark(exercise, value, words):
    assert words in check(exercise, value).remark


def test_the_sites_of_exercise_3_2_are_those_from_which_lbfgsb_is_stuck():
    costly = SHOPS.replace(demand=400, distance_cost=50)
    costs = np.array([piimr.lbfgsb(costly, start=site).cost for site in costly.locations])
    assert check("3.2", np.array(costly.names)[~np.isclose(costs, costs.min())])


def test_local_search_may_get_the_instances_seed():
    def misses(number, **options):
        instance = piimr.random_instance(5, number)
        return piimr.local_search(instance, **options).cost > 1.000001 * piimr.solve(instance).cost

    assert check("6.3", next(s for s in range(200) if misses(s, seed=s) and not misses(s)))


# Answers that are functions: the notebook's own, with some of its text replaced.

SWEEP = "np.radians(np.arange(0, 360, angle))"
PROBE_COST = "lambda t: instance.cost(X + step * np.array([np.cos(t), np.sin(t)]))"
OUTER_LOOP = "    while True:\n        probe ="
LAST_ESCAPE = "        X = alternate(probe)"
FIRST_BETTER = "np.argmax(np.array(costs) < cost_at_weber_point(instance, T))"
PER_ORDER = "instance.order_cost + instance.trip_cost"
NEAREST = "np.clip(instance.locations, centre - half, centre + half)"


def fixed_rounds(count):
    return (
        "while True",
        f"for k in range({count})",
        "np.array_equal(T, before)",
        f"k == {count - 1}",
    )


def rounds_at_most(count):
    return "while True", f"for _ in range({count})", "return X", "break\n    return X"


def escapes_at_most(count):
    loop = f"    for _ in range({count}):\n        probe ="
    return OUTER_LOOP, loop, LAST_ESCAPE, f"{LAST_ESCAPE}\n    return X"


def fixed_moves(count):
    last = "T = neighbours[np.argmin(costs)]"
    ending = f"{last}\n    return instance.best_location(T)"
    return "while True", f"for _ in range({count})", last, ending


RIGHT_CHANGES = [
    ("1.2", ("(in_the_system - at_the_retailers).sum()", "demand @ (T[0] - T[1:]).clip(0) / 2")),
    ("1.2", (".sum()", ".sum().round(2)")),
    ("2.1", ("2 ** exponents", "[2 ** int(e) for e in exponents]")),
    ("2.1", ("np.round(np.log2(relaxed))", "np.floor(np.log2(relaxed * 2 ** 0.5))")),
    ("2.1", ("return 2 ** exponents", "relaxed[:] = 2 ** exponents\n    return relaxed")),
    ("3.1", ("return X", "return X.round(2)")),
    ("3.1", ("return X", "return X.round(1).tolist()")),
    ("3.1", ("return X", "return tuple(X), T")),
    ("3.1", ("return X", "return X, T, instance.cost(X)")),
    ("3.1", ("before = T", "before = T\n        yield X")),
    ("3.1", ("before = T", "before = T\n        yield start")),
    ("3.1", rounds_at_most(50)),
    ("3.1", ("while True", "for _ in range(100)")),
    ("4.1", escapes_at_most(50)),
    ("6.1", fixed_moves(50)),
    ("3.1", ("return X", "return X.reshape(1, 2)")),
    ("3.1", ("start", "X")),
    ("3.1", ("np.array_equal(T, before)", "np.allclose(X, instance.best_location(T))")),
    ("4.1", (SWEEP, "[d * np.pi / 180 for d in range(0, 361, angle)]")),
    ("4.1", ("< cost_now", "< cost_now - 1e-6", "step", "distance", "angle", "delta")),
    ("5.2", (".vectors()", ".admitted()", "<= radius", "< radius")),
    ("6.1", ("(0.5, 2)", "(2, 0.5)", ">= cost_at", "+ 1e-9 > cost_at")),
    ("7.2", (NEAREST, "np.minimum(np.maximum(instance.locations, centre - half), centre + half)")),
    ("7.2", ("return instance.lots.cost(S, T)", "return round(float(instance.lots.cost(S, T)))")),
    ("2.3", ("left <= T0 <= right", "T0 <= right")),
    ("2.3", ("return T0", "return round(T0, 3)")),
    ("3.3", ("return X", "return X.round(2).tolist()")),
]
WRONG_CHANGES = [
    ("1.2", ("/ 2", ""), "twice the right amount"),
    ("1.2", ("np.maximum(T[0], T[1:])", "T[0]"), "must add 0"),
    ("1.2", (" - at_the_retailers", ""), "all the stock in the system. Subtract"),
    ("1.2", ("in_the_system - ", ""), "what the retailers hold. Subtract it"),
    ("1.2", ("(in_the_system - at_the_retailers)", "(demand * T[0] / 2)"), "sold the goods"),
    ("1.2", (".sum()", ""), "Add them up"),
    ("1.2", ("demand *", "shops.demand *"), "uses the notebook's `shops`"),
    ("1.2", ("demand *", "np.array([1000, 400, 50]) *"), "ValueError"),
    ("1.2", (".sum()", "[:3].sum()"), "any number of retailers"),
    ("1.2", (".sum()", ".sum() * 1.1"), "any number of retailers"),
    ("2.1", ("np.round", "np.floor"), "rounds down"),
    ("2.1", ("np.round", "np.ceil"), "rounds up"),
    ("2.1", ("np.round", "np.trunc"), "cuts off"),
    ("2.1", ("np.log2", "np.log"), "natural logarithm"),
    ("2.1", ("2 ** exponents", "exponents"), "the exponents"),
    ("2.1", ("2 ** exponents", "relaxed.round()"), "whole numbers"),
    ("2.1", ("np.round(np.log2(relaxed))", "np.floor(np.log2(relaxed / 0.75))"), "ordinary scale"),
    ("2.1", ("np.round(np.log2(relaxed))", "np.floor(np.log2(relaxed / 0.7))"), "Take the log"),
    ("2.1", ("2 ** exponents", "2 ** exponents.clip(-3, 3)"), "Take the logarithm"),
    ("2.1", ("2 ** exponents", "2 ** exponents.clip(-20, 20)"), "Take the logarithm"),
    ("2.1", ("2 ** exponents", "(2 ** exponents).round(2)"), "Take the logarithm"),
    ("3.1", fixed_rounds(1), "stops after 1 round at most"),
    ("3.1", fixed_rounds(5), "stops after 5 rounds at most"),
    ("3.1", fixed_rounds(10), "stops after 10 rounds at most"),
    ("3.1", fixed_rounds(50), "made 50 rounds"),
    ("3.1", rounds_at_most(15), "from which piimr's run goes on"),
    ("3.1", rounds_at_most(20), "stops after 20 rounds at most"),
    ("3.1", ("return X", "return start"), "returns its start"),
    ("3.1", ("np.array_equal(T, before)", "(T == before).any()"), "one interval repeats"),
    (
        "3.1",
        (
            "instance.best_location(T)",
            "np.average(instance.locations, axis=0, weights=instance.distance_cost / T)",
        ),
        "weighted mean",
    ),
    ("3.1", ("return X", "return X.round()"), "none of the common mistakes"),
    ("3.1", ("return X", "return X * np.nan"), "two finite coordinates"),
    ("3.1", ("return X", "return T"), "Return the DC's location"),
    ("3.1", (", start: np.ndarray", ""), "take the arguments `instance, start`"),
    ("3.1", ("instance.best", "gets_stuck.best"), "uses the notebook's `gets_stuck`"),
    ("4.1", (SWEEP, "np.arange(0, 360, angle)"), "gives degrees"),
    ("4.1", (SWEEP, f"sorted({SWEEP}, key={PROBE_COST})"), "best probe"),
    ("4.1", (SWEEP, f"{SWEEP}[::-1]"), "last cheaper probe"),
    ("4.1", ("cost(probe)", "cost(probe, instance.best_intervals(X))"), "never escapes"),
    ("4.1", ("np.cos(theta), np.sin(theta)", "np.sin(theta), np.cos(theta)"), "swapped"),
    ("4.1", ("0, 360, angle", "0, 180, angle"), "half of the circle"),
    ("4.1", ("0, 360, angle", "angle, 360, angle"), "θ = 0"),
    ("4.1", ("0, 360, angle", "0, 360, 15"), "argument `angle`"),
    ("4.1", ("step * ", "5 * "), "argument `step`"),
    ("4.1", ("step * ", ""), "distance of 1"),
    ("4.1", (LAST_ESCAPE, "        return alternate(probe)"), "after 1 escape at most"),
    ("4.1", (LAST_ESCAPE, "        return probe"), "returns the cheaper probe"),
    ("4.1", (LAST_ESCAPE, "        X = probe"), "does not alternate after"),
    ("4.1", ("np.array_equal(instance.best_intervals(X), T)", "True"), "only one round"),
    ("4.1", escapes_at_most(4), "after 4 escapes at most"),
    ("4.1", escapes_at_most(20), "after 20 escapes at most"),
    (
        "4.1",
        (
            "while True:\n            T =",
            "for k in range(20):\n            T =",
            "best_intervals(X), T)",
            "best_intervals(X), T) or k == 19",
        ),
        "Neither loop may have a fixed limit",
    ),
    ("4.1", ("0, 360, angle", "0, 360 - angle, angle"), "leaves out the last probe"),
    ("4.1", ("best_location", "location"), "AttributeError"),
    ("5.2", ("instance.random_location(rng)", "winner"), "never restarts"),
    ("5.2", ("min(elite,", "min(elite[-1:],"), "last elite"),
    ("5.2", ("min(elite,", "min(elite[:1],"), "first elite"),
    ("5.2", ("if elite:", "if False:"), "cheapest winner of all"),
    ("5.2", ("if elite:", "if False:", "min(winners,", "min([winner],"), "the last disc"),
    ("5.2", ("centre = winner", "centre = instance.random_location(rng)"), "after every disc"),
    ("5.2", ("centre = winner", "pass"), "where it is"),
    ("5.2", ("random_location(rng)", "random_location(seed)"), "same point"),
    ("5.2", ("default_rng(seed)", "default_rng(0)"), "the seed 0"),
    ("5.2", ("default_rng(seed)", "default_rng(1)"), "none of the common mistakes"),
    ("5.2", (") <= radius", ") ** 2 <= radius"), "squared distance"),
    ("5.2", ("(winner - centre)", "(winner - centre, 1)"), "adds the differences"),
    ("5.2", ("centre = start", "centre, radius = start, 4"), "radius of 4"),
    ("5.2", ("cost(points)", "cost(points, vectors)"), "vector that led to it"),
    ("5.2", ("range(max_iter)", "range(6)"), "always searches 6"),
    ("5.2", ("range(max_iter)", "range(max_iter + 1)"), "too many"),
    ("5.2", ("range(max_iter)", "range(min(max_iter, 20))"), "none of the common mistakes"),
    ("6.1", ("(0.5, 2)", "(2,)"), "only doubles"),
    ("6.1", ("(0.5, 2)", "(0.5,)"), "only halves"),
    ("6.1", ("(0.5, 2)", "(1,)"), "never leaves"),
    ("6.1", ("np.argmin(costs)", FIRST_BETTER), "first neighbour"),
    ("6.1", ("range(len(T))", "range(1, len(T))"), "never changes T[0]"),
    ("6.1", ("range(len(T))", "range(instance.n)"), "the last interval"),
    ("6.1", ("range(len(T))", "range(6)"), "IndexError"),
    ("6.1", ("range(len(T))", "range(min(6, len(T)))"), "none of the common mistakes"),
    ("6.1", ("instance.cost(X, T)", "instance.cost(X)"), "Pass the vector"),
    (
        "6.1",
        ("cost_at_weber_point(instance, each)", "instance.cost(instance.best_location(T), each)"),
        "without moving the DC",
    ),
    ("6.1", fixed_moves(5), "after 5 moves at most"),
    ("6.1", fixed_moves(20), "after 20 moves at most"),
    ("6.1", (">= cost_at", ">= 0.999 * cost_at"), "even by a little"),
    ("6.1", ("instance.cost(", "gets_stuck.cost("), "`cost_at_weber_point` uses the notebook's"),
    ("7.2", (f"{PER_ORDER} + ", ""), "leaves out `order_cost + trip_cost`"),
    ("7.2", (NEAREST, "centre"), "cost at the centre"),
    ("7.2", (".sum(axis=1)", ".sum(axis=1) ** 0.5"), "Use its square"),
    ("7.2", (NEAREST, "centre + half * np.sign(instance.locations - centre)"), "is 0"),
    ("7.2", (NEAREST, "centre - half * np.sign(instance.locations - centre)"), "farthest"),
    ("7.2", ("instance.", "gets_stuck."), "uses the notebook's `gets_stuck`"),
    ("7.2", ("return instance.lots.cost(S, T)", "return 0.9 * instance.lots.cost(S, T)"), "Test"),
    ("2.3", ("return T0", "return A / B"), "square root"),
    ("2.3", ("return T0", "return instance.best_intervals(X)[0]"), "power of two"),
    ("2.3", ("return T0", "return left"), "Print A, B and T0"),
    ("2.3", (", np.inf]", "]"), "returned nothing"),
    ("2.3", ("instance.demand", "shops.demand"), "uses the notebook's `shops`"),
    ("3.3", ("range(rounds)", "range(rounds + 1)"), "one round too many"),
    ("3.3", ("range(rounds)", "range(1, rounds)"), "one round too few"),
    ("3.3", ("points - X", "points - start"), "always one round"),
    ("3.3", ("weights / distances", "1 / distances"), "leaves out the weights"),
    ("3.3", ("weights / distances", "weights"), "w alone"),
    ("3.3", ("weights / distances", "weights / distances ** 2"), "squared distance"),
    ("3.3", ("weights / distances", "weights * distances"), "multiplies"),
    ("1.2", ("np.maximum", "max"), "`np.maximum(a, b)` takes the larger"),
    ("2.1", ("2 ** exponents", "2 ** exponents.astype(int)"), "with a decimal point"),
    ("2.1", ("2 ** exponents", "2 ^ exponents"), "not with `^`"),
    ("3.1", ("np.array_equal(T, before)", "T == before"), "`np.array_equal(a, b)` says"),
]


@pytest.mark.parametrize(("exercise", "changes"), RIGHT_CHANGES)
def test_a_right_function_passes_in_any_form(exercise, changes):
    assert check(exercise, answer(exercise, *changes))


@pytest.mark.parametrize(("exercise", "changes", "hint"), WRONG_CHANGES)
def test_a_mistake_in_a_function_is_named(exercise, changes, hint):
    verdict = check(exercise, answer(exercise, *changes))
    assert verdict.kind == "wrong" and hint in "\n".join(verdict.remark.splitlines()[:2])


@pytest.mark.parametrize(
    "exercise", ["1.2", "2.1", "2.3", "3.1", "3.3", "4.1", "5.2", "6.1", "7.2"]
)
def test_a_result_in_place_of_a_function_is_explained(exercise):
    assert "function itself" in check(exercise, 375.0).remark


@pytest.mark.parametrize("exercise", ["3.1", "4.1", "5.2", "6.1"])
def test_every_listed_mistake_shows_in_some_case(exercise):
    judge = judge_of(exercise)
    ours = list(zip(judge.cases, judge.our_ends, strict=True))

    def shows(mistake):
        is_a_limit = mistake[0].isdigit()  # A limit shows soonest in the last and longest run.
        runs = ours[::-1] if is_a_limit else ours
        return any(not same_place(judge.flawed_end(mistake, case), end) for case, end in runs)

    assert [mistake for mistake in judge.hints if not shows(mistake)] == []
    assert not shows("none")
    assert len({case.n for case in judge.cases}) >= 4


@pytest.mark.parametrize(("lesson", "line"), [(lesson_03, 2), (lesson_04, 6), (lesson_06, 4)])
def test_the_longest_run_is_above_every_usual_limit_and_each_round_saves_clearly(lesson, line):
    case = lesson.LONGEST
    steps = lesson.exercise_1.ours(case.instance, **case.arguments()).steps
    costs = np.array([step.cost for step in steps if step.line == line])
    assert max(long_runs.USUAL_LIMITS) + 1 < len(costs) < 50
    assert not np.isclose(costs[1:], costs[:-1]).any()
    assert lesson is not lesson_03 or len(costs) == lesson_03.MOST_ROUNDS


@pytest.mark.parametrize("lesson", [lesson_03, lesson_04, lesson_06])
def test_the_line_for_a_long_run_opens_that_run(lesson):
    case = lesson.LONGEST
    arguments = case.code("None").strip("`").removeprefix("piimr.explore")
    call = f"(lambda instance, _, start, **options: (instance, start)){arguments}"
    assert eval(call, {"piimr": piimr, "np": np}) == (case.instance, case.start)


def test_piimrs_own_algorithms_pass_and_printing_is_hidden(capsys):
    def talkative(instance, start):
        print("hello")
        yield from alternation.steps(instance, start)

    assert check("3.1", talkative) and check("3.1", alternation) and check("4.1", piimr.perturb)
    assert capsys.readouterr().out == ""


def test_a_loop_without_end_is_stopped(monkeypatch):
    monkeypatch.setattr(algorithm_exercises, "SECONDS", 0.1)
    endless = answer("3.1", "np.array_equal(T, before)", "False")
    assert "still running after 0.1 s" in check("3.1", endless).remark


@pytest.mark.parametrize(
    ("exercise", "changes", "kind"),
    [
        ("6.1", ("np.argmin(costs)", FIRST_BETTER), "5 retailers and squared distance"),
        ("3.1", fixed_rounds(1), "5 retailers and squared distance"),
    ],
)
def test_the_instance_that_differs_is_handed_over(exercise, changes, kind):
    function = answer(exercise, *changes)
    remark = check(exercise, function).remark
    notebook = {"piimr": piimr, "alternation": alternation, function.__name__: function}
    views = [eval(line.strip("`"), notebook) for line in remark.splitlines()[-2:]]
    views.append(watch(exercise, function))
    theirs, ours, watched = (view.show.run.costs[-1] for view in views)
    assert theirs == watched != pytest.approx(ours, rel=1e-9)
    assert views[0].instance == views[1].instance == views[2].instance
    assert re.findall(r"costs ([\d,]+\.\d\d)", remark) == [f"{theirs:,.2f}", f"{ours:,.2f}"]
    assert kind in remark
    for view in views:
        view.close()


def test_the_line_for_a_case_makes_that_very_instance():
    (case,) = (case for case in lesson_04.CASES if case.source == 123)
    made = case.code("f").strip("`").replace("piimr.explore", "")
    instance, options = eval(f"(lambda i, f, **o: (i, o)){made}", {"piimr": piimr, "f": None})
    assert instance == case.instance and options == {"start": case.start, "step": 4, "angle": 15}
    assert case.description() == "an instance with 12 retailers and Euclidean distance"


def test_watching_a_right_function_shows_the_lessons_instance_with_its_hull():
    view = watch("4.1", answer("4.1"))
    assert view.instance == piimr.example("sweep-escapes") and "hull" not in view.canvas.hidden
    view.close()


def test_watching_needs_an_algorithm_with_the_usual_names():
    assert watch("6.1", ...).kind == "untried" and watch("6.1", 3).kind == "wrong"
    assert "`instance, start`" in watch("3.1", lambda instance, X: X).remark
    assert check("3.1", lambda instance, X: X).remark.endswith("arguments `instance, start`.")
    with pytest.raises(piimr.InputError, match="no algorithm"):
        watch("6.2", len)
