"""Interactive views, in ipywidgets: the explorer, the race, and the lessons' smaller boards."""
