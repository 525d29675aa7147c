// Times and durations as people type them. It is the grammar of model/core/clock.py: both pass tests/time_cases.json.
(() => {
  const MAX_LETTERS = 60;
  const HOURS = "h|hr|hrs|hs|hours?|std|stunden?|heures?|horas?|or[ae]|uur|godz|saat|ч|час|часа|часов";
  const MINUTES = "m|mn|mins?|minut[eoia]?s?|minuten|dk|dak|мин|минуты?|хв|分|分钟|分鐘|分間|분|'";
  const SECONDS = "s|secs?|sek|seg|sn|second[eoi]?s?|sekunden?|segundos?|с|сек|секунды?|秒|秒钟|秒鐘|秒間|초|\"|''";
  const [MORNING, AFTERNOON] = ["午前|上午|凌晨|早上|오전", "午後|下午|晚上|오후"];

  const TIME = new RegExp(
    String.raw`^(?:(?<before>${MORNING}|${AFTERNOON}) ?|kl\.? ?)?(?:` +
      String.raw`(?<h>\d\d?|\d{3}(?=:))(?:(?::|\.| ?h ?)(?<m>[0-5]\d)(?:[:.](?<s>[0-5]\d)(?<part>[.,]\d{1,9})?)?)?` +
      String.raw`|(?<packedH>\d\d?)(?<packedM>[0-5]\d)` +
      String.raw`|(?<cjkH>\d\d?) ?[時时点點시](?: ?(?<cjkM>[0-5]?\d) ?[分분]?(?: ?(?<cjkS>[0-5]?\d) ?[秒초])?` +
      String.raw`|(?<halfHour>半| ?반)|台|대)?` +
      String.raw`)(?<half> 1⁄2)? ?(?:(?<after>[ap])\.? ?(?:m\.?)?|(?:${HOURS}|uhr|o'clock)\.?)?$`,
  );
  const AMOUNT = String.raw`(\d{1,6}(?:[.,]\d{1,9})?)`;
  const COLONS = new RegExp(String.raw`^(?:(\d{1,3}):)?(\d{1,6}):([0-5]\d(?:[.,]\d{1,9})?)(?: ?(?:${MINUTES})\.?)?$`);
  const WITH_UNITS = new RegExp(
    String.raw`^(?:pt)?(?:${AMOUNT} ?(?:${HOURS}|時間|小时|小時|시간)\.? ?)?(?:${AMOUNT} ?(?:${MINUTES})\.? ?)?` +
      String.raw`(?:${AMOUNT} ?(?:${SECONDS})\.?|([0-5]?\d))?$`,
  );

  /** @type {(text: string | undefined) => number} */
  const amount = (text) => Number(text?.replace(",", ".") ?? 0);

  /**
   * In lower case, with single spaces, and with full-width signs, primes and other digits as their ASCII kin.
   * @param {string} text
   */
  function plain(text) {
    return text
      .replace(/[¹²³⁰-₉①-⒛]/g, "*") // a footnote's mark is no digit
      .replaceAll("½", " ½")
      .replaceAll("∶", ":")
      .replace(/[′’‘´`]/g, "'")
      .replace(/[″”“]/g, '"')
      .normalize("NFKC")
      .replace(/[٠-٩۰-۹๐-๙]/g, (digit) => String(digit.charCodeAt(0) % 16))
      .replace(/[०-९০-৯]/g, (digit) => String((digit.charCodeAt(0) % 16) - 6))
      .toLowerCase()
      .replace(/\s+/g, " ")
      .trim();
  }

  /**
   * Seconds after midnight. In a field that asks for a time, 7, 705 and 7.05 can only be one.
   * @param {string} typed
   * @returns {number | undefined}
   */
  function time(typed) {
    const text = plain(typed);
    const found = text.length <= MAX_LETTERS ? TIME.exec(text)?.groups : undefined;
    // 7a is a platform or a train.
    if (!found || /^\d+ ?[ap]\.?$/.test(text)) return undefined;
    let hours = amount(found.h ?? found.packedH ?? found.cjkH);
    const halfOfDay = found.before ?? found.after;
    if (halfOfDay) {
      if (hours > 12) return undefined;
      hours = (hours % 12) + (["p", ...AFTERNOON.split("|")].includes(halfOfDay) ? 12 : 0);
    }
    const minutes = amount(found.m ?? found.packedM ?? found.cjkM) + (found.halfHour ? 30 : 0);
    const seconds = amount(found.s ?? found.cjkS) + (found.half ? 30 : Math.round(amount(found.part)));
    return 3600 * hours + 60 * minutes + seconds;
  }

  /**
   * The seconds in a whole number, or the nearest second to a duration that shows its unit.
   * @param {string} typed
   * @returns {number | undefined}
   */
  function duration(typed) {
    const text = plain(typed);
    if (text.length > MAX_LETTERS) return undefined;
    if (/^\d+([.,]0*)?$/.test(text)) return amount(text);
    const [, hours, minutes, seconds, rest] = COLONS.exec(text) ?? WITH_UNITS.exec(text) ?? [];
    if (!(hours || minutes || seconds)) return undefined;
    // The rest is in the next unit down, as in 1h30 and 2'30.
    const inRest = amount(rest) * (minutes ? 1 : 60);
    return Math.round(3600 * amount(hours) + 60 * amount(minutes) + amount(seconds) + inRest);
  }

  window.turnback = { ...window.turnback, timeText: { plain, time, duration } };
})();
