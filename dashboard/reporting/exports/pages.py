"""Web pages that carry all they need: Plotly, the dashboard's scripts and styles, and their figures."""

from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup
from plotly.graph_objects import Figure
from plotly.io.json import to_json_plotly
from plotly.offline import get_plotlyjs

from model.formats.bundled import ASSETS


def page(template: str, **values: Any) -> str:
    """One of the templates, filled in. Every value is escaped."""
    templates = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return templates.get_template(template).render(values, asset=_asset, plotly=_plotly, spec=_spec)


def _asset(name: str) -> Markup:
    return Markup((ASSETS / name).read_text(encoding="utf-8"))


def _plotly() -> Markup:
    return Markup(get_plotlyjs())


def _spec(figure: Figure) -> Markup:
    """Plotly's JSON escapes angle brackets, so no name in a figure can end the script that holds it."""
    return Markup(to_json_plotly(figure.to_dict()))
