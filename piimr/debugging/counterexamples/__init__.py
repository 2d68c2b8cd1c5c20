"""Searching for a small instance on which a heuristic goes wrong."""
