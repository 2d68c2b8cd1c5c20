"""The source's algorithms, one to a file. Start reading at `perturb.py`."""
