"""Keep and share work: named variants on this computer, and links. No Dash."""
