"""Running anyone's heuristic: recording its steps and checking them."""
