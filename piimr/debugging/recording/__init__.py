"""Running a heuristic, and keeping its steps or only its outcome."""
