// Decimal numbers of any length. Sums are exact, so a centre loses no digit at any depth.

/** @typedef {{digits: bigint, exponent: number}} Decimal digits·10^exponent */

/** @param {string} text A number in the server's spelling. @returns {Decimal} */
export function parse(text) {
  const [mantissa, power = '0'] = text.split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), exponent: Number(power) - fraction.length };
}

/** @param {Decimal} value @returns {string} */
export function format({ digits, exponent }) {
  if (digits === 0n) return '0';
  const sign = digits < 0n ? '-' : '';
  const all = magnitude(digits);
  const kept = all.replace(/0+$/, '');
  const point = all.length + exponent;
  if (point < -5 || point > 9) return `${sign}${kept[0]}${kept.length > 1 ? '.' : ''}${kept.slice(1)}e${point - 1}`;
  if (point <= 0) return `${sign}0.${'0'.repeat(-point)}${kept}`;
  if (point >= kept.length) return sign + kept.padEnd(point, '0');
  return `${sign}${kept.slice(0, point)}.${kept.slice(point)}`;
}

/** @param {bigint} digits */
const magnitude = (digits) => (digits < 0n ? -digits : digits).toString();

/** The power of ten of the first digit. @param {Decimal} value */
export const order = ({ digits, exponent }) => magnitude(digits).length - 1 + exponent;

/** Rounds to a multiple of 10^exponent. @param {Decimal} value @param {number} exponent @returns {Decimal} */
export function round(value, exponent) {
  if (exponent <= value.exponent) return { digits: value.digits * 10n ** BigInt(value.exponent - exponent), exponent };
  const unit = 10n ** BigInt(exponent - value.exponent);
  return { digits: (value.digits + (value.digits < 0n ? -unit : unit) / 2n) / unit, exponent };
}

/** @param {Decimal} value @param {number} count Significant digits. */
export const shorten = (value, count) => round(value, order(value) - count + 1);

/** @param {Decimal} a @param {Decimal} b @returns {Decimal} */
export function add(a, b) {
  const exponent = Math.min(a.exponent, b.exponent);
  return { digits: round(a, exponent).digits + round(b, exponent).digits, exponent };
}

/** @param {Decimal} a @param {Decimal} b */
export const subtract = (a, b) => add(a, { digits: -b.digits, exponent: b.exponent });

/** @param {Decimal} a @param {number} factor @returns {Decimal} */
export function times(a, factor) {
  const b = parse(String(factor));
  return { digits: a.digits * b.digits, exponent: a.exponent + b.exponent };
}

/** @param {Decimal} a @param {Decimal} b @param {number} count Significant digits. */
export function divide(a, b, count) {
  const shift = count + 2 + magnitude(b.digits).length;
  return shorten({ digits: (a.digits * 10n ** BigInt(shift)) / b.digits, exponent: a.exponent - b.exponent - shift }, count);
}

/** a/b, though either be far outside the range of a number. @param {Decimal} a @param {Decimal} b */
export const ratio = (a, b) => Number(format(divide(a, b, 17)));
