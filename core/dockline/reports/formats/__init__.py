"""A module for each kind of file that `reports.export` writes."""
