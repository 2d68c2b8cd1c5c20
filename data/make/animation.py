"""Rebuild the README's animation: python data/make/animation.py"""

from pathlib import Path

import piimr

view = piimr.explore(piimr.example("sweep-escapes"), piimr.perturb, step=5, angle=15)
view.save(Path(__file__).parents[2] / "docs" / "explorer.gif")
