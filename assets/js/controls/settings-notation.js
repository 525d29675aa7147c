// How each kind of setting is written in a field, and read back. `read` gives undefined for text it cannot use.
(() => {
  // A bare number is seconds, as in a file. One so small may be meant as minutes, so it is asked about.
  const ASK_BELOW = 30;
  const twoDigits = (number) => String(number).padStart(2, "0");
  const decimal = (text) => (/^(\d+[.,]?\d*|[.,]\d+)$/.test(text) ? Number(text.replace(",", ".")) : undefined);

  const duration = {
    help: "Type 2:30, or seconds: 150.",
    write: (seconds) => `${Math.floor(seconds / 60)}:${twoDigits(seconds % 60)}`,
    read: (text) => (duration.question(text) ? undefined : turnback.timeText.duration(text)),
    question(text) {
      const number = decimal(turnback.timeText.plain(text));
      if (!(number > 0 && number < ASK_BELOW)) return undefined;
      const asMinutes = duration.write(Math.round(60 * number));
      if (!Number.isInteger(number)) return `Do you mean minutes? Type ${asMinutes}.`;
      return `Minutes or seconds? Type ${asMinutes} or ${duration.write(number)}.`;
    },
  };

  const ownDuration = {
    ...duration,
    help: `${duration.help} Leave it empty for the whole line's.`,
    read: (text) => text && duration.read(text),
  };

  const target = {
    ...duration,
    help: `${duration.help} Type none for no service.`,
    read: (text) => (/^none$/i.test(text) || duration.read(text) === 0 ? "none" : duration.read(text)),
  };

  const clock = {
    help: "Type a time such as 07:30. Past midnight, count on: 25:00 for 01:00.",
    write(seconds) {
      const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
      return (parts[2] ? parts : parts.slice(0, 2)).map(twoDigits).join(":");
    },
    read: (text) => turnback.timeText.time(text),
  };

  const number = {
    help: "Type a number such as 0.85.",
    write: (value) => value.toFixed(4).replace(/0{1,2}$/, ""),
    read: decimal,
  };

  const factor = {
    ...number,
    help: "Type a number such as 1.05, or leave it empty for the line's own times.",
    read: (text) => text && decimal(text),
  };

  const cap = {
    help: "Type a whole number, or leave it empty for no cap.",
    write: String,
    read: (text) => (text === "" ? "" : /^\d+$/.test(text) ? Number(text) : undefined),
  };

  window.turnback = { ...window.turnback, notation: { duration, ownDuration, target, clock, number, factor, cap } };
  window.dashMantineFunctions = { ...window.dashMantineFunctions, duration: duration.write };
})();
