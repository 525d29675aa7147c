"""Edit mode's further tools. Each is folded under its label, below the conflicts."""

from dashboard.components.panels import Panel

TOOLS: tuple[Panel, ...] = ()
