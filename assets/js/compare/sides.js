// Compare has a pair of sides for each timetable that can be on show, and the tab keeps them over a reload.
(() => {
  "use strict";

  const STORAGE = "turnback-sides-1";
  const SIDES = ["compare-left", "compare-right"];

  /** @typedef {{ pairs: Record<string, string[]>, plans: string[] }} Usual */

  /** @type {string | undefined} */
  let followed;

  /**
   * @param {string | null} onShow
   * @param {string} left
   * @param {string} right
   * @param {Usual} usual
   */
  function follow(onShow, left, right, usual) {
    const [name, kept, sides] = [onShow ?? "", turnback.kept.read(STORAGE) ?? {}, [left, right]];
    if (name !== followed) {
      followed = name;
      /** @type {string[]} */
      const wanted = kept[name] ?? usual.pairs[name];
      wanted.forEach((value, at) => value === sides[at] || dash_clientside.set_props(SIDES[at], { value }));
    } else keep(name, sides, usual);
  }

  const sideInUse = () => SIDES.findIndex((id) => id === document.activeElement?.id);

  /** @returns {Usual} */
  const usualSides = () => dash_component_api.getLayout("usual-sides").props.data;

  /**
   * @param {string} name
   * @param {string[]} sides
   * @param {Usual} usual
   */
  function keep(name, sides, usual) {
    // A plan that the user chooses as a side has to be searched for.
    const needsPlans = document.body.classList.contains("shows-named") && usual.plans.includes(sides[sideInUse()]);
    turnback.kept.write(STORAGE, { ...turnback.kept.read(STORAGE), [needsPlans ? "planned" : name]: sides });
    if (needsPlans) turnback.timetables.showPlanned(true);
  }

  /**
   * Goes back to the usual pair for a timetable.
   * @param {string} name
   */
  function reset(name) {
    turnback.kept.write(STORAGE, { ...turnback.kept.read(STORAGE), [name]: undefined });
    if (name !== followed) return;
    usualSides().pairs[name].forEach((value, at) => dash_clientside.set_props(SIDES[at], { value }));
  }

  // A select shows a choice some time before Dash passes it on.
  window.addEventListener("pagehide", () => {
    if (followed === undefined || sideInUse() < 0) return;
    const shown = SIDES.map((id) => /** @type {HTMLInputElement} */ (document.getElementById(`${id}-chosen`)).value);
    keep(followed, shown, usualSides());
  });

  Object.assign((window.turnback ??= {}), { sides: { reset } });
  window.dash_clientside = { ...window.dash_clientside, sides: { follow } };
})();
