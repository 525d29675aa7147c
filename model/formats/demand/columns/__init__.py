"""What each column of a table of demand is, from its cells. A heading helps where it is understood."""
