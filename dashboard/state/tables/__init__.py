"""A table on its way in: the trial reading that the preview shows, and the choices that are remembered."""
