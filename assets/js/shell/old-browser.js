// Says so when the browser lacks what the page needs. Old browsers must parse this, so its syntax is plain.
(function () {
  // The newest features that the scripts and the style sheets use.
  const capable =
    "withResolvers" in Promise &&
    "groupBy" in Map &&
    "checkVisibility" in Element.prototype &&
    CSS.supports("color", "light-dark(white, black)");
  if (capable) return;
  const notice = document.createElement("p");
  notice.className = "old-browser";
  notice.setAttribute("role", "alert");
  notice.textContent =
    "This browser is too old for Turnback, which needs at least Chrome or Edge 123, Firefox 122 or Safari 17.5.";
  document.body.appendChild(notice);
})();
