"""The files that Turnback reads and writes."""
