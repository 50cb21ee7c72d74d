export const presetNames = ["psql", "copy", "mysql", "h2"] as const;

/** A tool whose files are read and written by its own rules. */
export type Preset = (typeof presetNames)[number];
