"""Reading a user's code: its source, its locals and its options."""
