"""Reading and writing files: JSON, site tables, and the bundled data."""
