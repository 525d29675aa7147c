"""Turn faults in what a user gave into messages that name the place and the cause."""
