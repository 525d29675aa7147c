// Puts a screen, tab or slide on the page when it is first shown. See dashboard/panels.py.
(() => {
  function Deferred({ children }) {
    const [shown, setShown] = React.useState(false);
    const placeholder = React.useRef(null);

    React.useLayoutEffect(() => {
      if (shown) return void document.dispatchEvent(new CustomEvent("turnback:mounted"));
      const look = () => placeholder.current?.checkVisibility() && setShown(true);
      const comingIntoView = new ResizeObserver(look);
      comingIntoView.observe(placeholder.current);
      look();
      return () => comingIntoView.disconnect();
    }, [shown]);

    if (!shown) return React.createElement("div", { ref: placeholder, className: "deferred" });
    // Marked as new, the content would be rendered as it was laid out, without what callbacks have set since.
    return React.cloneElement(children, turnback.compat.NOT_NEW);
  }

  (window.turnback ??= {}).Deferred = Deferred;
})();
