// Draws a figure as "svg" or "png", at the size in its layout, and gives the file as a base64 data URL.
(() => {
  "use strict";

  const PNG_SCALE = 2;

  async function picture(figure, format) {
    const { width, height } = figure.layout;
    if (format === "png") return Plotly.toImage(figure, { format, width, height, scale: PNG_SCALE });
    const text = await Plotly.toImage(figure, { format, width, height, imageDataOnly: true });
    const bytes = Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte));
    return `data:image/svg+xml;base64,${btoa(bytes.join(""))}`;
  }

  (window.turnback ??= {}).picture = picture;
})();
