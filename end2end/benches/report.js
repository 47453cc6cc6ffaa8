export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

const format = (value, digits) => value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });

/** The median, with the least and the greatest. */
export function spread(values, digits = 0) {
  return `${format(median(values), digits)} (${format(Math.min(...values), digits)}–${format(Math.max(...values), digits)})`;
}

export function table(headings, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  console.log(["", line(headings.map((heading) => heading.replace(/^[a-z]{2}/, (start) => start[0].toUpperCase() + start[1]))), `|${"---|".repeat(headings.length)}`, ...rows.map(line)].join("\n"));
}
