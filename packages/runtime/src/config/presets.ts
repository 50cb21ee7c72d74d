import type { CsvOptions } from "./options.ts";
import type { Preset } from "./preset-names.ts";

const exact = { decimal: ".", escapeFormulas: false } as const;
const tabbed = { ...exact, delimiter: "\t", quote: "", escape: "\\", preserveWhitespace: true } as const;

/** What each tool does unless it is told otherwise. */
const defaults: Record<Preset, CsvOptions> = {
  psql: { ...exact, delimiter: ",", nullString: "", preserveWhitespace: true },
  copy: { ...tabbed, nullString: "\\N" },
  mysql: tabbed,
  h2: { ...exact, delimiter: ",", escape: '"', nullString: "" },
};

/** The options, with those that they leave open taken from their preset. */
export function withPreset(csv: CsvOptions): CsvOptions {
  if (!csv.preset) return csv;
  const given = Object.entries(csv).filter(([, value]) => value !== undefined);
  return { ...defaults[csv.preset], ...Object.fromEntries(given) };
}
