"""Turning a heuristic for several DCs into steps, and checking them."""
