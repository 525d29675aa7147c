"""The Stations tab: the grid of stations."""

from dash import html

from dashboard.panels import Panel

TAB = Panel("stations", "Stations", html.Div, lambda app: None)
