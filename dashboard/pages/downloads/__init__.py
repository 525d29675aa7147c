"""The Download menu, and the dialog that completes a GTFS feed."""
