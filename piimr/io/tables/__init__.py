"""Reading a table of sites, as people really keep them."""
