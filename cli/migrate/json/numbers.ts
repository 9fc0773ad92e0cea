/** Whether a step that reads the number as a double has the number that the text means. */
export function isExact(spelling: string): boolean {
  if (spelling.length < 16 && !/e/i.test(spelling)) return true;
  const value = Number(spelling);
  if (/^-?\d+(\.0+)?$/.test(spelling)) return Number.isSafeInteger(value);
  if (!Number.isFinite(value)) return false;

  const digits = digitsOf(spelling);
  if (digits === digitsOf(String(value))) return true;
  // C and others print a double with 17 digits: 0.10000000000000001 is 0.1.
  return (
    digits.length <= 17 &&
    Math.abs(value) <= Number.MAX_SAFE_INTEGER &&
    digits === digitsOf(value.toPrecision(digits.length))
  );
}

/** The significant digits. They suffice to compare numbers that round to one double. */
function digitsOf(spelling: string): string {
  const digits = spelling.replace(/e.*/i, "").replace(/\D/g, "").replace(/^0+/, "");
  let end = digits.length;
  while (digits[end - 1] === "0") end--;
  return digits.slice(0, end);
}

export function hasFraction(spelling: string): boolean {
  const [, whole = "", fraction = "", exponent = "0"] = /(\d+)\.?(\d*)(?:e(.*))?/i.exec(spelling)!;
  return /[1-9]/.test((whole + fraction).slice(Math.max(0, whole.length + Number(exponent))));
}

/** The closest double that is neither infinite nor zero. */
export function nearest(spelling: string): number {
  const size = Math.min(Math.max(Math.abs(Number(spelling)), Number.MIN_VALUE), Number.MAX_VALUE);
  return spelling.startsWith("-") ? -size : size;
}
