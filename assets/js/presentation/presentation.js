// Presentation mode. See dashboard/presentation/deck.py.
(() => {
  // A slide is laid out at about this size and then magnified, so that a chart's type and lines grow with the rest.
  const [WIDTH, HEIGHT] = [880, 495];
  const STEPS = { ArrowRight: 1, ArrowDown: 1, PageDown: 1, ArrowLeft: -1, ArrowUp: -1, PageUp: -1 };
  const LEAPS = { Home: -Infinity, End: Infinity };

  const page = document.documentElement;
  const byId = (id) => document.getElementById(id);
  const presenting = () => page.classList.contains("presenting");

  const magnifier = new ResizeObserver(([{ target, contentRect }]) => {
    const scale = Math.min(contentRect.width / WIDTH, contentRect.height / HEIGHT);
    if (scale) target.style.setProperty("--scale", scale);
  });

  function start() {
    page.classList.add("presenting");
    showSliders(false);
    magnifier.observe(byId("deck"));
    // Where full screen is refused, the slides fill the window.
    page.requestFullscreen?.().catch(() => {});
  }

  function stop() {
    if (!presenting()) return;
    page.classList.remove("presenting", "with-sliders");
    if (document.fullscreenElement) document.exitFullscreen();
    byId("present").focus();
  }

  function showSliders(shown = !page.classList.contains("with-sliders")) {
    page.classList.toggle("with-sliders", shown);
    byId("show-sliders").setAttribute("aria-expanded", shown);
    (shown ? document.querySelector(".controls #weight-section [role=slider]") : byId("deck"))?.focus();
  }

  function step(by) {
    const tabs = [...byId("deck").querySelectorAll("[role=tab]")];
    const now = tabs.findIndex((tab) => tab.ariaSelected === "true");
    const next = tabs[Math.max(0, Math.min(tabs.length - 1, now + by))];
    next.click();
    if (tabs.includes(document.activeElement)) next.focus();
  }

  // Controls keep their own keys, except Page Up and Page Down, which a presenter's clicker sends.
  function actionFor({ key, target }) {
    if (key === "Escape") return stop;
    if (key.toLowerCase() === "s" && !target.matches("input")) return () => showSliders();
    if (target.closest(".controls :is(input, [role=slider])") && !key.startsWith("Page")) return null;
    const by = STEPS[key] ?? LEAPS[key];
    return by ? () => step(by) : null;
  }

  function pressed(event) {
    const action = presenting() && !(event.ctrlKey || event.metaKey || event.altKey) && actionFor(event);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  }

  const BUTTONS = { present: start, "stop-presenting": stop, "show-sliders": showSliders };
  document.addEventListener("click", ({ target }) => BUTTONS[target.closest?.("button")?.id]?.());
  document.addEventListener("keydown", pressed, { capture: true });
  // In full screen the browser keeps Escape for itself.
  document.addEventListener("fullscreenchange", () => document.fullscreenElement || stop());
})();
