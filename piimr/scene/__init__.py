"""Pictures as data: panels of plain marks, which matplotlib and the browser both paint.

`marks`, `styles` and `words` say what a scene is. The other modules make scenes of instances and
runs. Nothing here imports matplotlib or a widget.
"""
