// The server would refuse a very large upload unread, and Dash would say nothing. So it is stopped here.
(() => {
  function refuseOversize(event) {
    const file = (event.dataTransfer ?? event.target).files?.[0];
    const largest = Number(document.querySelector("meta[name=largest-upload]").content);
    // The GTFS tab has advice of its own for a large feed.
    if (!file || file.size <= largest || event.target.closest("#feed-upload")) return;
    event.stopPropagation();
    event.preventDefault();
    const notice = {
      id: `oversize-${event.timeStamp}`,
      action: "show",
      title: "The file was not opened",
      message: `${file.name} is too large to upload. Check that it is the right file.`,
      color: "red",
      className: "notice",
      withBorder: true,
      autoClose: false,
      closeButtonProps: { "aria-label": "Close this message" },
    };
    window.dash_clientside.set_props("notices", { sendNotifications: [notice] });
  }

  for (const event of ["change", "drop"]) document.addEventListener(event, refuseOversize, true);
})();
