"""Several DCs: how many, where, whom each serves and how often everyone reorders."""
