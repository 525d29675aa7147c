"""A scenario and its demand as one workbook."""
