"""Files: site tables, JSON, the bundled examples, and the plan that is handed on."""
