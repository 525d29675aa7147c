// Charts an area's fullest station when its name is pressed. See dashboard/pages/plan/area_loads.py.
document.addEventListener("click", ({ target }) => {
  const button = /** @type {Element} */ (target).closest?.(".area-loads [data-station]");
  if (button) dash_clientside.set_props("load-station-1", { value: button.getAttribute("data-station") });
});
