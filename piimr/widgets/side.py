"""The words beside the explorer's picture, as HTML. Every text that a user wrote is escaped."""

from collections import Counter
from html import escape

import numpy as np

from ..debugging.recording import Run
from ..errors import InputError
from ..model.instance import Instance
from ..model.solution import Solution
from ..model.steps import Step
from ..plot import style
from ..plot.show import Show
from ..report.html import as_typed
from ..text import money, percent

MOST_CHIPS = 12
MOST_LINES = 10


def panel(*parts: str) -> str:
    return as_typed(f'<div class="piimr-side">{"".join(parts)}</div>')


def paragraph(text: str, kind: str = "") -> str:
    return f'<p class="piimr-{kind}">{escape(text)}</p>' if kind else f"<p>{escape(text)}</p>"


def hint(text: str) -> str:
    return panel(paragraph(text, "hint"))


def alert(text: str) -> str:
    return panel(paragraph(text, "alert"))


def describe(show: Show, index: int, optimum: Solution, bound: float, inspected: int | None) -> str:
    """Everything about one step of a single run."""
    run = show.run
    parts = [f"<b>{escape(run.heuristic.title)}</b>", *_alerts(run, index), _code(run, index)]
    if run.steps:
        step, before = run.steps[index], run.steps[max(index - 1, 0)]
        parts.append(paragraph(step.explanation or f"The cost is {money(step.cost)}.", "says"))
        parts += [_standing(show, step, optimum, bound), _chips(run.instance, before, step)]
        if inspected is not None:
            parts.append(_retailer(run.instance, step, inspected))
    return panel(*parts)


def _code(run: Run, index: int) -> str:
    """The code with the current line lit. Long source scrolls to keep that line in view."""
    code, lit = run.heuristic.code, run.steps[index].line if run.steps else None
    broken = run.error_line if index >= len(run.steps) - 1 else None
    first = max(min((broken or lit or 0) - MOST_LINES // 2, len(code) - MOST_LINES), 0)
    items = []
    for number, line in enumerate(code[first : first + MOST_LINES], first + 1):
        kind = {lit: "piimr-lit", broken: "piimr-broken"}.get(number, "")
        indent = (len(line) - len(line.lstrip())) / 4
        words = f'<span style="padding-left:{indent}em">{escape(line.strip())}</span>'
        items.append(f'<li class="{kind}"><i>{number}</i>{words}</li>')
    source = "" if run.heuristic.built_in else " piimr-source"
    return f'<ol class="piimr-code{source}">{"".join(items)}</ol>'


def _standing(show: Show, step: Step, optimum: Solution, bound: float) -> str:
    space = show.instance.space
    sensible = bool((abs(step.location) < 1e30).all())
    away = space.between(step.location, show.best.location) if sensible else np.nan
    lines = [f"Cost <b>{money(step.cost)}</b>"]
    lines.append(
        f"{_above(step.cost, show.best.cost)} the optimum, {away:,.2f} {space.unit} from it"
    )
    if show.policy == "relaxed":
        lines[-1] = lines[-1].replace("the optimum", "the relaxed optimum")
    if show.policy != "power-of-two":
        lines.append(f"{_above(step.cost, optimum.cost)} the power-of-two optimum")
    if show.policy != "relaxed":
        lines.append(f"{_above(step.cost, bound)} the relaxed bound")
    return f"<p>{'<br>'.join(lines)}</p>"


def _above(cost: float, reference: float) -> str:
    excess = percent(cost, reference)
    return f"<b>{excess.lstrip('-')}</b> {'below' if excess[0] == '-' else 'above'}"


def _chips(instance: Instance, before: Step, step: Step) -> str:
    """The intervals, with those that just changed marked. Of many, the changed come first."""
    changed = before.intervals != step.intervals
    order = np.argsort(~changed[1:], kind="stable")[: MOST_CHIPS - 1] + 1
    colours = style.interval_colours(instance, style.exponents(instance, step.intervals))
    chips = []
    for site in [0, *sorted(order)]:
        text = style.interval_text(instance, step.intervals[site])
        kind, old = "piimr-chip", style.interval_text(instance, before.intervals[site])
        if old != text:
            kind, text = f"{kind} piimr-changed", f"{old} → {text}"
        look = f'class="{kind}" style="border-color:{colours[site]}"'
        chips.append(f"<span {look}>T<sub>{site}</sub> {text}</span>")
    if (rest := instance.n - len(order)) > 0:
        unseen = changed[1:].sum() - changed[order].sum()
        chips.append(f"and {rest} more" + (f", {unseen} of them changed" if unseen else ""))
    return f"<p>{' '.join(chips)}</p>"


def _retailer(instance: Instance, step: Step, site: int) -> str:
    name = f"<b>{escape(instance.name(site))}</b>"
    try:
        setup = instance.setup_costs(step.location)
    except InputError:
        return f"<p>{name}: this step's location is not on the map.</p>"
    first, second = (points[site - 1] for points in instance.lots.breakpoints(setup))
    dc = instance.lots.relaxed(setup)[0]
    interval = style.interval_text(instance, step.intervals[site])
    group = "G" if dc < first else "L" if dc > second else "E"
    return (
        f"<p>{name}: demand {instance.demand[site - 1]:,.6g}, setup cost {money(setup[site])}, "
        f"breakpoints τ′ = {first:.3g} and τ = {second:.3g}, set {group} (the relaxed "
        f"T<sub>0</sub> is {dc:.3g}), interval {interval}.</p>"
    )


def _alerts(run: Run, index: int) -> list[str]:
    alerts = [f"Flag, {flag.kind}. {flag.message}" for flag in run.flags if flag.step == index]
    if run.flags and not alerts:
        alerts.append(f"Flagged in this run: {flag_summary(run)}. Press “flag” to jump there.")
    return [paragraph(text, "alert") for text in [*alerts, run.error] if text]


def flag_summary(run: Run) -> str:
    counts = Counter(flag.kind for flag in run.flags)
    return ", ".join(f"{kind} ({count:,}×)" for kind, count in counts.items())
