// Numbers and dates as a planner reads them. A date is ISO text, and has no time zone.

const DAY = 86_400_000;
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
export const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

/**
 * Three significant digits, or the whole number.
 * @param {number} value
 */
export function figure(value) {
  const digits = Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return value.toLocaleString("en", digits);
}

/**
 * A load with its unit. Cost is in the planner's own currency, so it stands bare.
 * @param {number} value
 * @param {string} unit
 */
export function amount(value, unit) {
  return figure(value) + ({ hours: "\u00a0h", jobs: value === 1 ? " job" : " jobs" }[unit] ?? "");
}

/**
 * Such as "1 job" or "1,200 jobs".
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun, plural = `${noun}s`) {
  return `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;
}

/**
 * Such as "4 Jan".
 * @param {string} date
 */
export function dayAndMonth(date) {
  return `${Number(date.slice(8, 10))} ${MONTHS[Number(date.slice(5, 7)) - 1]}`;
}

/**
 * Such as "4 Jan 2027".
 * @param {string} date
 */
export function day(date) {
  return `${dayAndMonth(date)} ${date.slice(0, 4)}`;
}

/**
 * Such as "Mon".
 * @param {string} date
 */
export function weekday(date) {
  return WEEKDAYS[(new Date(date).getUTCDay() + 6) % 7] ?? "";
}

/**
 * Such as "Mon 4 Jan 2027".
 * @param {string} date
 */
export function fullDay(date) {
  return `${weekday(date)} ${day(date)}`;
}

/**
 * @param {string} date
 * @param {number} days
 */
export function addDays(date, days) {
  return new Date(Date.parse(date) + days * DAY).toISOString().slice(0, 10);
}

/**
 * @param {string} from
 * @param {string} to
 */
export function daysBetween(from, to) {
  return Math.round((Date.parse(to) - Date.parse(from)) / DAY);
}

/**
 * The text with a capital first letter.
 * @param {string} text
 */
export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * A moment by this computer's clock, as "2027-01-04 14:30:00".
 * @param {string} instant
 */
export function moment(instant) {
  return new Date(instant).toLocaleString("sv");
}

/**
 * Such as "4 Jan 2027, 14:30".
 * @param {string} instant
 */
export function dayAndTime(instant) {
  return `${day(moment(instant))}, ${moment(instant).slice(11, 16)}`;
}
