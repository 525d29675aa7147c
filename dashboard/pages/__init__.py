"""The screens, and the tabs within them: a layout and its thin callbacks in each module."""
