"""Plan the day afresh around the services that a planner has locked."""
