"""Advice that stays the paper's problem: one zone, and whole ratios between the two areas' headways."""
