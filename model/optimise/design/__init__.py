"""The search that makes a day afresh from demand, with passengers' waiting and crowding as its cost."""
