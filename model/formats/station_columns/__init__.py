"""What the rows and columns of a table of stations mean, from their headings and their cells."""
