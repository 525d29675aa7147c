"""Two plans or timetables side by side: their figures, and the sentence about them. No Dash."""
