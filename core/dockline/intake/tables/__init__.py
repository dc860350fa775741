"""From rows of cells to tables: the header row, and which column is which field."""
