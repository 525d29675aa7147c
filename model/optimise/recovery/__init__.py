"""The rest of a day after an incident. `search.recover` is the way in."""
