"""Edit mode's tool for an incident. assets/js/editing/what-if.js is its form."""

from dashboard.compat import Scripted
from dashboard.components.panels import Panel

TOOL = Panel("what-if", "What if…", lambda: Scripted("WhatIf"), lambda _app: None)
