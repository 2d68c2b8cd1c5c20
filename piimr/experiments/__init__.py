"""The source's experiments and our additions: how they are run, and what they show."""
