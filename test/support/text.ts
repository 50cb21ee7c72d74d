/** A file's text, from its lines. */
export const csv = (...lines) => `${lines.join("\n")}\n`;

export const numbered = (count, line) => Array.from({ length: count }, (_, i) => line(i)).join("\n");
