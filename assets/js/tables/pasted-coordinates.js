// A whole table that is pasted into the GTFS dialog's coordinates goes to the preview.
document.addEventListener("paste", (event) => {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  const rows = text.split("\n").filter((row) => row.split(/[\t,;]/).length > 2);
  if (document.activeElement?.id !== "feed-coordinates" || rows.length < 2) return;
  event.preventDefault();
  dash_clientside.set_props("coordinates-pasted", { data: { text, at: event.timeStamp } });
});
