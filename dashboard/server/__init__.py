"""The web server: the app, its guards, and the one owner of solving."""
