"""The dashboard. Each folder imports only those after it: server, pages, components, state, reporting."""
