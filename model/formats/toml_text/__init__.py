"""TOML as people leave it: mended where there is one reading, and otherwise refused with the cure."""
