"""The one reader: design files, family tables and lift tables, as people really save them."""
