"""Rules and figures, from a timetable alone and with none of the optimiser's logic."""
