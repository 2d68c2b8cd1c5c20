"""Turning a heuristic for one DC into steps, and checking them."""
