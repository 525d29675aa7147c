"""The sides' trade-off curves on one chart."""

from collections.abc import Sequence

from plotly.graph_objects import Figure

from dashboard.reporting.comparing.side import Side
from dashboard.reporting.curves import CurvePoint, counted_by
from dashboard.reporting.figures.trade_off import trade_off_chart

ONE_SIDED = " (only gaps over target count)"


def curves_chart(sides: Sequence[Side]) -> Figure:
    """A side with no curve is one point. Each is charted by the deviation that its search priced."""
    labelled = {side.label + ONE_SIDED * side.solved.prices_shortfall: side for side in sides}
    picked = {label: CurvePoint.of(side.solved) for label, side in labelled.items()}
    curves = {label: side.curve or [picked[label]] for label, side in labelled.items()}
    return trade_off_chart(curves, picked, counted_by(side.solved.plan for side in sides))
