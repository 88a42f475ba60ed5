"""The in-memory workbook, and a reader and a writer for each file format."""
