"""What `compare` and `plot.effort` tell people: every number, direction and caution."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from scipy import stats

import piimr
from piimr.debugging.running.effort import HOW_TO_COUNT
from piimr.plot.results import effort

quiet = partial(piimr.study, workers=1, progress=False)


def table(first, second, column="excess", **columns):
    rows = {"n": 5, "seed": range(len(first)), "cost": 1.0} | columns
    parts = {"a": first, "b": second}.items()
    return pd.concat([pd.DataFrame(rows).assign(algorithm=k, **{column: v}) for k, v in parts])


def compared(differences, **options):
    return piimr.compare(table(differences, np.zeros(len(differences))), "a", "b", **options)


def test_the_interval_is_scipys_paired_t_interval_over_instances():
    first, second = np.random.default_rng(0).normal([[1], [2]], 1, (2, 30))
    found = piimr.compare(table(first, second), "a", "b")
    assert (found.low, found.high) == pytest.approx(
        stats.ttest_rel(first, second).confidence_interval()
    )
    assert found.wins == (first < second).sum() and len(found) == 11
    grouped = piimr.compare(
        table(first, second, instance=np.arange(30) // 3), "a", "b", confidence=0.9
    )
    means = first.reshape(10, 3).mean(axis=1), second.reshape(10, 3).mean(axis=1)
    assert grouped[4:6] == pytest.approx(stats.ttest_rel(*means).confidence_interval(0.9))
    first[0] = np.nan
    assert piimr.compare(table(first, second), "a", "b").left_out == 2
    with pytest.raises(piimr.InputError, match="two pairs"):
        piimr.compare(table([1], [2]), "a", "b")


@pytest.mark.parametrize(("wins", "ties", "losses"), [(0, 0, 12), (9, 5, 2), (3, 1, 3), (1, 4, 0)])
def test_the_sign_test_is_scipys_and_leaves_out_ties(wins, ties, losses):
    found = compared([-1.0] * wins + [1e-12] * ties + [2.0] * losses)
    assert found.p_value == pytest.approx(stats.binomtest(wins, wins + losses).pvalue)
    assert (found.wins, found.ties, found.losses) == (wins, ties, losses)


def test_the_whole_text():
    assert repr(compared([1.0, 2, 3, 4, 5, 6])).splitlines() == [
        "Mean excess, a minus b: +3.5 (95% interval +1.537 to +5.463).",
        "Of 6 pairs, a is lower in 0, equal in 0 and higher in 6 (by a median of 3.5, and at most "
        "6). The sign test has p = 0.031.",
        "b is lower.",
    ]


def test_tiny_wins_are_shown_to_be_tiny():
    said = repr(compared([-0.00004, -0.00004, -0.0012345, 0, 1500]))
    assert "lower in 3 (by a median of 0.00004, and at most 0.00123), equal in 1" in said
    assert "higher in 1 (by a median of 1500, and at most 1500)" in said


@pytest.mark.parametrize(
    ("differences", "verdict"),
    [
        ([-1.0] * 6, "a is lower."),
        ([0.1] * 11 + [500], "b is lower more often, by the sign test."),
        ([-0.1] * 11 + [-500], "a is lower more often, by the sign test."),
        ([1.0] * 5, "b is lower on average, but the sign test does not confirm it."),
        ([-0.01] * 40 + [9.0] * 15, "b is lower on average, but a is lower more often."),
        ([0.1] * 4 + [500], "No difference is shown, but too few pairs differ"),
        ([0.1] * 5 + [-500], "No difference is shown."),
        ([1e-12] * 12, "No difference is shown."),
    ],
)
def test_the_verdict_follows_both_tests(differences, verdict):
    found = compared(differences)
    assert repr(found).splitlines()[2].startswith(verdict)
    assert found.shows_difference == (not verdict.startswith("No"))


def test_the_sign_test_uses_the_confidence():
    differences = [0.1] * 5 + [500]  # p = 2 / 64
    assert compared(differences, confidence=0.968).shows_difference
    assert not compared(differences, confidence=0.969).shows_difference


def test_costs_tie_by_their_share_and_not_by_their_size():
    large = piimr.compare(table([1e12] * 3, [1e12 + 0.01] * 3, "cost"), "a", "b", "cost")
    small = piimr.compare(table([1e-7] * 3, [2e-7] * 3, "cost"), "a", "b", "cost")
    assert large.ties == small.wins == 3


def fragile(instance, start, seed):
    if seed % 3 == 0:
        raise ZeroDivisionError("oops")
    return piimr.perturb(instance, start=start)


def test_failed_runs_are_counted_by_algorithm():
    results = quiet([3], 6, [fragile, piimr.perturb])
    assert piimr.compare(results, "Perturb", "fragile").notes == (
        "fragile failed in 2 of 6 runs (the first: ZeroDivisionError: oops). The figures do not "
        "count these failures against it.",
        "Left out: 4 runs with no value or no partner.",
    )
    with pytest.raises(piimr.InputError, match="fragile failed in 2 of 2 runs"):
        piimr.compare(results[results.seed % 3 == 0], "Perturb", "fragile")


def test_different_starts_are_pointed_out():
    starts = {"cold": None, "here": (10, 10), "there": (90, 20)}
    algorithms = {label: partial(piimr.perturb, start=start) for label, start in starts.items()}
    results = quiet([3], 3, algorithms | {"warm": piimr.perturb, "also": piimr.local_search})
    said = repr(piimr.compare(results, "warm", "cold"))
    assert "differently: warm from the warm start, and cold from a random start." in said
    assert "started differently" in repr(piimr.compare(results, "here", "there"))
    assert piimr.compare(results, "warm", "also").notes == ()


def own_sums(instance):
    return instance.demand @ instance.locations[1:] / instance.demand.sum()


@pytest.mark.parametrize("saved", [np.nan, 0], ids=["today's rows", "the second release's"])
@pytest.mark.parametrize("measure", ["evaluations", "steps"])
def test_effort_that_was_not_seen_wins_nothing(saved, measure, capsys):
    results = piimr.study([3], 3, [own_sums, piimr.perturb], workers=1)
    assert results.evaluations.isna().tolist() == [True, False] * 3
    assert f"of own_sums are unknown (NaN). {HOW_TO_COUNT}" in capsys.readouterr().err
    results["evaluations"] = results.evaluations.fillna(saved)

    found = piimr.compare(results, "own_sums", "Perturb", measure)
    assert np.isnan(found.difference) and found.wins == 0 and not found.shows_difference
    assert f"The {measure} of own_sums are unknown in 3 of 3 runs.\n{HOW_TO_COUNT}" in repr(found)
    assert piimr.compare(results, "own_sums", "Perturb", "seconds").left_out == 0

    ax = effort(results, 1000, measure, Figure().subplots())
    legend = [text.get_text() for text in ax.get_legend().get_texts()]
    assert legend == ["own_sums: 100%, effort unknown", "Perturb: 100%"] and len(ax.lines) == 1
    assert HOW_TO_COUNT in ax.texts[0].get_text().replace("\n", " ")
    dots = piimr.plot.gaps(results, Figure().subplots(), measure)
    assert "effort is unknown: 3 runs of own_sums." in dots.texts[-1].get_text()
    assert not effort(results[::2], 1000, measure, Figure().subplots()).lines


def test_the_effort_plot_counts_only_runs_that_end_near_the_optimum():
    results = table([0, 0.5, 2, np.nan], [0, 0, 0, 0], evaluations=[30, 10, 5, 5])
    ax = effort(results, 1, ax=Figure().subplots())
    mine, other = ax.lines
    assert mine.get_xydata()[1:-1].tolist() == [[10, 25], [30, 50]] and other.get_ydata()[-1] == 100
    assert not ax.texts
    with pytest.raises(piimr.InputError, match="seconds"):
        effort(results.drop(columns="evaluations"))


def test_the_effort_plot_says_how_many_runs_it_cannot_draw():
    results = table([0, 0, 0, 5], [0, 0, 0, 0], evaluations=[np.nan, 10, 5, 5])
    ax = effort(results, 1, ax=Figure().subplots())
    assert ax.get_legend().get_texts()[0].get_text() == "a: 75%, effort unknown in 1 of 4"
    assert ax.lines[0].get_ydata()[-1] == 50
