"""The controls, views and tables of which the pages are built."""
