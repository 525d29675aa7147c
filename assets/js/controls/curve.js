// Picks a plan on the trade-off curve, by pointer or keyboard. See dashboard/controls/curve.py.
(() => {
  const STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, Home: -Infinity, End: Infinity };
  // The curve shows a pick a moment later, and the next key may come sooner than that.
  let awaited = null;

  const curveAt = ({ target }) => target.closest?.("#curve-points");
  const chartOf = (curve) => curve.querySelector(".js-plotly-plot");
  const counts = (curve) => [...(chartOf(curve)?.data?.[0]?.x ?? [])].sort((one, other) => one - other);
  const nearest = (values, to) => values.reduce((best, each) => (Math.abs(each - to) < Math.abs(best - to) ? each : best));

  function pick(pullOuts) {
    awaited = pullOuts;
    window.dash_clientside.set_props("pick", { data: { "short-turn": pullOuts } });
  }

  // The points are small, so a press anywhere above or below one counts.
  document.addEventListener("pointerdown", (event) => {
    const curve = curveAt(event);
    if (!curve || event.button !== 0 || !counts(curve).length) return;
    const chart = chartOf(curve);
    const { xaxis } = chart._fullLayout;
    pick(nearest(counts(curve), xaxis.p2l(event.clientX - chart.getBoundingClientRect().left - xaxis._offset)));
    curve.focus();
  }, true);

  document.addEventListener("keydown", (event) => {
    const curve = curveAt(event);
    const all = curve ? counts(curve) : [];
    if (!all.length || !(event.key in STEPS)) return;
    event.preventDefault();
    const at = all.indexOf(nearest(all, awaited ?? Number(curve.ariaValueNow)));
    pick(all[Math.max(0, Math.min(all.length - 1, at + STEPS[event.key]))]);
  });

  document.addEventListener("focusout", (event) => curveAt(event) && (awaited = null));
})();
