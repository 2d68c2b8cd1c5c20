"""Maps of an instance: its sites, the landscape of costs, and the ground under them."""
