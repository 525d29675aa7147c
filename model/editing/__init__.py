"""A planner's changes to the line. Each gives an `Edited` scenario, or raises `InputError` with the cause."""
