"""What the notebooks need beyond the package: the exercises and their checks."""
