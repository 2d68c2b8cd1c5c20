"""What every run needs, for one DC or several: its arguments, limits and effort."""
