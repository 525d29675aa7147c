"""The search and the bounds for the paper's problem: one zone, and two kinds of service."""
