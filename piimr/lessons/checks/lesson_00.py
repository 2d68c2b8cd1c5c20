"""Where should the distribution centre go?"""

import re
import unicodedata
from typing import Any

from ...core.algorithms.optimum import solve
from ...core.model.instance import Instance
from ...io.examples import example
from ..answers import Hint, as_words
from ..marking import expect_percent

OTHER_SPELLINGS = {"cologne": "koln", "koeln": "koln"}


def _nearest_city(instance: Instance) -> tuple[str, float]:
    """The city that is nearest to the best DC, and its distance in km."""
    lengths = instance.space.lengths(solve(instance).location)
    return instance.name(int(lengths.argmin())), lengths.min()


def _plain(text: str) -> str:
    """The words in small letters without accents, and with a space before and after each."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    without_accents = "".join(each for each in letters if not unicodedata.combining(each))
    words = [OTHER_SPELLINGS.get(word, word) for word in re.findall(r"\w+", without_accents)]
    return f" {' '.join(words)} "


def exercise_1(answer: Any) -> str:
    """The European city that is nearest to the DC."""
    europe = example("europe-cities")
    name, km = _nearest_city(europe)
    text = _plain(" ".join(as_words(answer)))
    named = {city for city in europe.names or () if _plain(city) in text}
    if named == {name}:
        return f"The DC is {km:.0f} km from {name}."
    if len(named) > 1:
        raise Hint("Give the name of one city only.")
    american, _ = _nearest_city(example("us-cities"))
    if _plain(american) in text:
        raise Hint('That is for the American DC. Solve `piimr.example("europe-cities")` first.')
    raise Hint("Solve the example, and give the name that `piimr.Plan(solution).nearest` shows.")


def exercise_2(answer: Any) -> str:
    """How much more a DC in Chicago costs than the optimum, in percent."""
    cities = example("us-cities")
    best = solve(cities)
    chicago = cities.cost(cities.locations[(cities.names or ()).index("Chicago")])
    extra = chicago - best.cost
    mistakes = {
        "That is the whole cost in Chicago. Compare it with `best.cost`.": chicago,
        "That is the difference in money. Give it in percent of `best.cost`.": extra,
    }
    advice = 'Compare `piimr.Plan(best).cost_at("Chicago")` with `best.cost`.'
    expect_percent(answer, 100 * extra / best.cost, mistakes, otherwise=advice)
    return f"That is {extra:,.0f} more per year."
