"""The files that Turnback makes from a plan, for the Download menu and the `export` command."""
