"""A plan as charts, a map, tables and files: the same on the dashboard's pages and in exports."""
