"""The model: instances, distances, lot sizing, the Weber point, and the records of a run."""
