// Numbers and dates look the same for every reader, so that two people can talk about one page. Times are UTC.

export const MISSING = "–";

export const fixed = (value, digits = 2) =>
  value == null ? MISSING : value.toFixed(digits).replace(/^-(?=[0.]*$)/, "").replace("-", "−");

export const percent = (value) => (value == null ? MISSING : `${fixed(100 * value, 0)}%`);

export const whole = (value) => Math.round(value).toLocaleString("en-US");

export const significant = (value) =>
  value == null ? MISSING : value.toLocaleString("en-US", { maximumSignificantDigits: 3 }).replace("-", "−");

/** Four digits or more, so that a column of amounts adds up. */
export const amount = (value) => value == null ? MISSING : value.toLocaleString("en-US",
  Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { minimumSignificantDigits: 4, maximumSignificantDigits: 4 })
  .replace("-", "−");

export const counted = (count, noun) => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;

export const pValue = (value) => (value != null && value < 0.001 ? "< 0.001" : fixed(value, value < 0.1 ? 3 : 2));

export const span = (interval, format) => `${format(interval[0])} to ${format(interval[1])}`;

export const odds = (chance) =>
  chance >= 1e-6 ? `1 in ${significant(Number((1 / chance).toPrecision(2)))}` : "under 1 in a million";

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/** A date, with the time of day unless that is midnight. */
export function moment(time) {
  const date = new Date(time);
  const day = `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`;
  const clock = date.toISOString().slice(11, 19);
  return clock === "00:00:00" ? day : `${day}, ${clock} UTC`;
}

/** Where in the stream something happened: its time, or its number if the data has no times. */
export const when = (time, index) => (time == null ? `observation ${whole(index)}` : moment(time));
