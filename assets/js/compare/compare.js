// Keeps the footing and its switch in step. See dashboard/pages/compare/sides.py.
(() => {
  function footing(stored, chosen, ...sides) {
    const { no_update, callback_context: context } = window.dash_clientside;
    const switched = context.triggered.some((each) => each.prop_id === "footing-choice.value");
    // A footing ties the full-length plan on screen to the short-turn one, and means nothing to other pairs.
    const disabled = !sides.every((side) => /^screen:(short-turn|full-length)$/.test(side));
    if (stored === chosen) return [no_update, no_update, disabled];
    return switched ? [chosen, no_update, disabled] : [no_update, stored, disabled];
  }

  window.dash_clientside = { ...window.dash_clientside, compare: { footing } };
})();
