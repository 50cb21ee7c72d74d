// Random cell texts for each field of the Specimen model, from the whole range that each provider's column has.
import fc from "fast-check";

export const cellOf = (text) => (text === null ? "" : `"${text.replaceAll('"', '""')}"`);

const awkward = fc.constantFrom(
  '"',
  "\\",
  "'",
  "|",
  "^",
  "~",
  ",",
  "{",
  "}",
  "\n",
  "\r\n",
  "\t",
  " ",
  "NULL",
  "$1",
  "?",
  "%",
  "é",
  "👩‍🔬",
  "\u2028",
  "\u001b",
  "\u001f",
  "1e5",
  "2024-01-01T00:00:00Z",
);
const textOf = (unit) => fc.array(fc.oneof(awkward, unit), { maxLength: 6 }).map((pieces) => pieces.join(""));
const anyText = textOf(fc.string({ unit: "binary", maxLength: 3 }));
const text = anyText.map((each) => each.replaceAll("\0", ""));

const decimal = (whole, fraction) =>
  fc
    .tuple(fc.constantFrom("", "-"), fc.stringMatching(new RegExp(`^\\d{1,${whole}}\\.\\d{1,${fraction}}$`)))
    .map((parts) => parts.join(""));
const moment = fc
  .date({ min: new Date("0100-01-01Z"), max: new Date("9999-12-30Z"), noInvalidDate: true })
  .map((date) => date.toISOString());
const big = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(String);
const format = fc.constantFrom("PRINT", "e-book", "AUDIO");
const float = fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }).map(String), decimal(4, 2), decimal(3, 14));
const single = fc.float({ noNaN: true, min: -(2 ** 100), max: 2 ** 100 }).map(String);
const listOf = (item) => fc.array(item, { maxLength: 3 }).map((items) => JSON.stringify(items));

const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(null, true, "DbNull", "JsonNull", 0.1 + 0.2, 1e21, -5),
    text,
    fc.array(tie("json"), { maxLength: 3 }),
    fc.dictionary(
      fc.oneof(text, fc.constantFrom("value", "$type", "b", "a", "10", "toJSON", "set", "__proto__")),
      tie("json"),
      { maxKeys: 3 },
    ),
    fc.constantFrom(
      { $type: "DateTime", value: "2024-01-01" },
      { $type: "Raw", value: 1 },
      { prisma__type: "date", prisma__value: "x" },
    ),
  ),
}));

const everywhere = {
  text: anyText,
  code: fc.stringMatching(/^[a-zé ]{0,6}$/),
  int: fc.integer().map(String),
  small: fc.integer({ min: -32768, max: 32767 }).map(String),
  big,
  float,
  decimal: decimal(20, 10),
  flag: fc.boolean().map(String),
  at: moment,
  day: moment.map((each) => each.slice(0, 10)),
  json: json.map((value) => JSON.stringify(value)),
  bytes: fc.uint8Array().map((bytes) => `0x${Buffer.from(bytes).toString("hex")}`),
  format,
};

const servers = { ...everywhere, single, clock: moment.map((each) => each.slice(11, 23)), second: moment };

export const specimens = {
  sqlite: { ...everywhere, decimal: decimal(9, 6) },
  mysql: servers,
  postgresql: {
    ...servers,
    text,
    uuid: fc.uuid().map((each) => each.toUpperCase()),
    instant: moment,
    texts: listOf(text),
    bigs: listOf(big),
    formats: listOf(format),
    moments: listOf(moment),
  },
};
