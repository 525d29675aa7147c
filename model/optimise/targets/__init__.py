"""The search on a line of format 2, whose cost is the distance from its target headways."""
