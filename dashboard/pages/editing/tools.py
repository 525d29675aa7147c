"""Edit mode's further tools. Each is folded under its label, below the conflicts."""

from dashboard.components.panels import Panel
from dashboard.pages.editing import what_if

TOOLS: tuple[Panel, ...] = (what_if.TOOL,)
