"""From bytes to rows of cells: folders, zips, delimited text, workbooks and benchmark files."""
