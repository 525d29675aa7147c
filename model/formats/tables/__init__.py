"""Users' tables, in CSV files and workbooks: their rows, and what their cells mean."""
