import { gzipSync } from "node:zlib";
import { resolveSchema } from "@seedbed/runtime/schema/model.ts";
import { Objection, standard } from "@seedbed/runtime/values/codec.ts";
import { codecFor } from "@seedbed/runtime/values/codecs.ts";
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { csv, project, sandbox } from "../support/sandbox.ts";
import { specimens } from "../support/specimens.ts";

test.for(Object.keys(specimens))("on %s, any value formats and parses back to itself", async (provider) => {
  const t = await project({ provider });
  const { fields } = resolveSchema(JSON.parse(t.read("generated/seeds/seedbed.json"))).models.get("Specimen");
  for (const [name, texts] of Object.entries<any>(specimens[provider])) {
    const codec = codecFor(fields.get(name));
    const property = fc.property(texts, fc.boolean(), (text: string, semicolons) => {
      const parsed = codec.parse(text, standard);
      const value = parsed instanceof Objection ? parsed.value : parsed;
      fc.pre(!(parsed instanceof Objection) || parsed.problem.code === "rounded-value");
      expect(codec.parse(codec.format(value), { semicolons })).toBe(value);
      expect(codec.fromClient(codec.toClient(value))).toBe(value);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  }
});

const dialect = fc.record({
  delimiter: fc.constantFrom(",", ";", "\t", "|"),
  quote: fc.constantFrom('"', "'"),
  escape: fc.constantFrom(undefined, "\\"),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
  padding: fc.constantFrom("", " "),
  encoding: fc.constantFrom("utf-8", "utf-16le", "utf-16be", "gb18030"),
  quoteAll: fc.boolean(),
  gzip: fc.boolean(),
});

const piece = fc.constantFrom(
  "a",
  "é",
  "東",
  "😀",
  " ",
  ",",
  ";",
  "\t",
  "|",
  '"',
  "'",
  "\\",
  "\n",
  "\r",
  "\r\n",
  "NULL",
  "\\N",
  "#",
);
const text = fc.option(fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join("")));

function written(rows, { delimiter, quote, escape: escaper = quote, lineEnd, padding, encoding, quoteAll, gzip }) {
  const cell = (value) => {
    if (value === null) return "";
    const needsQuotes = quoteAll || /^$|^[ \t"']|[ \t]$|[\r\n]|^(NULL|\\N)$/.test(value) || value.includes(delimiter);
    return needsQuotes
      ? quote + [...value].map((each) => (each === quote || each === escaper ? escaper + each : each)).join("") + quote
      : value;
  };
  const lines = [
    ["id", "message", "topic"].join(delimiter),
    ...rows.map((row, i) => [i, ...row.map((value) => padding + cell(value) + padding)].join(delimiter)),
  ];
  const bytes = iconv.encode(lines.join(lineEnd), encoding, { addBOM: encoding.startsWith("utf-16") });
  return gzip ? gzipSync(bytes) : bytes;
}

test("any table, written in any dialect, reads back the same", async () => {
  const t = await sandbox();
  const table = fc.array(
    fc.tuple(
      text.map((value) => value ?? ""),
      text,
    ),
    { minLength: 1, maxLength: 20 },
  );
  const property = fc.asyncProperty(table, dialect, async (rows, style) => {
    await t.empty();
    t.write({ "Notice.csv": written(rows, style) });
    t.config({ csv: { quote: style.quote, escape: style.escape, encoding: style.encoding, escapeFormulas: false } });
    await t.applies();
    expect((await t.rows("notice", "id message topic")).map(([, ...row]) => row)).toEqual(rows);
  });
  await fc.assert(property, { seed: 2, numRuns: 60 });
});

test("mutated bytes give diagnostics with a place, never a crash or a hang", async () => {
  const t = await project({ provider: "postgresql" });
  const sound = Buffer.from(
    csv(
      "id,text,big,decimal,at,json,bytes,texts,format",
      '1,"a ""b""\nc",12,"1,000.5",31/01/2024 10:00,"{""a"":[1]}",aGk=,"{a,b}",AUDIO',
      "2,é,-1,.5,2024-01-01T00:00Z,null,0x00,a|b,",
    ),
  );
  const byte = fc.oneof(fc.constantFrom(...Buffer.from('",\n\r;\\[{\0e9')), fc.integer({ min: 0, max: 255 }));
  const mutation = fc.tuple(fc.nat(sound.length), fc.nat(3), fc.array(byte, { maxLength: 3 }));
  let refused = 0;
  const property = fc.asyncProperty(
    fc.array(mutation, { minLength: 1, maxLength: 4 }),
    fc.constantFrom(0, 0, 0, 1, 2),
    async (mutations, form) => {
      const bytes = [...[sound, gzipSync(sound), iconv.encode(sound.toString(), "utf-16le", { addBOM: true })][form]];
      for (const [at, gone, added] of mutations) bytes.splice(at, gone, ...added);
      t.write({ "Specimen.csv": Buffer.from(bytes) });
      const { ok, diagnostics } = await t.check();
      refused += ok ? 0 : 1;
      expect(diagnostics.filter(({ file, message }) => !file || !message || /[\0-\x1f]/.test(message))).toEqual([]);
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 1000 });
  expect(refused).toBeGreaterThan(500);
});
