"""Write a plan for others to use: as a workbook, stop times or a GTFS feed."""
