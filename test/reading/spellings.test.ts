import { Objection } from "@seedbed/runtime/values/codec.ts";
import { codecFor } from "@seedbed/runtime/values/codecs.ts";
import { expect, test } from "vitest";

function read(type, text, reading = {}) {
  const field: any = { name: "f", column: "f", position: 0, provider: "postgresql", type: type.replace("[]", "") };
  const result = codecFor({ ...field, list: type.endsWith("[]") }).parse(text, { ...reading });
  return result instanceof Objection ? `${result.problem.code}: ${result.problem.help}` : result;
}

const nine = "2024-03-05T09:00:00.000Z";
const point = { convention: ".", declared: true };

test.for<[string, string, object, unknown]>([
  ["Int[]", "100,200", {}, /^ambiguous-value.*listSeparator to ","/],
  ["Int[]", "100 200", {}, /^ambiguous-value.*listSeparator to " "/],
  ["Int[]", "1|2,000", {}, /^ambiguous-value/],
  ["Int[]", '["1,000"]', {}, /^ambiguous-value/],
  ["BigInt[]", "1, 2", {}, /^ambiguous-value/],
  ["Float[]", "10,20", {}, /^ambiguous-value/],
  ["Decimal[]", "1.5,-2", {}, /^ambiguous-value/],
  ["Int[]", "100,200", { listSeparator: "," }, "[100,200]"],
  ["Int[]", "100 200", { listSeparator: " " }, "[100,200]"],
  ["Int[]", "100,200", point, "[100200]"],
  ["Float[]", "10,2|3", { convention: ",", declared: true }, "[10.2,3]"],
  ["Int[]", "{100,200}", {}, "[100,200]"],
  ["Int[]", "1;2", {}, /^invalid-value.*listSeparator to ";"/],
  ["Boolean[]", "yes|no", { listSeparator: ";" }, /^invalid-value: write ";" between.*listSeparator to "\|"/],
  ["String[]", "a;;b", { listSeparator: ";" }, /^invalid-value: write a;b,/],

  ["Bytes", "9e107d9d372bb6826bd81d3542a419d6", {}, /^ambiguous-value.*bytes to "hex"/],
  ["Bytes", "123E4567-E89B-12D3-A456-426614174000", {}, /^ambiguous-value/],
  ["Bytes", "de ad be ef", {}, /^ambiguous-value/],
  ["Bytes", "de:ad:be:ef:00:01", {}, /^ambiguous-value/],
  ["Bytes", "{123e4567-e89b-12d3-a456-426614174000}", { bytes: "hex" }, "123e4567e89b12d3a456426614174000"],
  ["Bytes", "0x00", { bytes: "hex" }, "00"],
  ["Bytes", "aGk=", { bytes: "hex" }, /^invalid-value/],
  ["Bytes", "deadbeef", { bytes: "base64" }, "75e69d6de79f"],
  ["Bytes", "0xyz", { bytes: "base64" }, "d31cb3"],
  ["Bytes", "0x é", { bytes: "text" }, "307820c3a9"],
  ["Bytes", "X'00FF'", {}, "00ff"],
  ["Bytes", "\\\\x00ff", {}, /^invalid-value.*preset to "copy"/],
  ["Bytes", "a\ufffd", { preset: "h2" }, /^invalid-value.*bytes to "hex"/],

  ["DateTime", "Tue Mar 05 2024 10:00:00 GMT+0100 (Central European Standard Time)", {}, nine],
  ["DateTime", "Tue Mar 05 2024 18:00:00 GMT+0900 (日本標準時)", {}, nine],
  ["DateTime", "Tue, 05 Mar 2024 09:00:00 GMT", { timeZone: "Asia/Tokyo" }, nine],
  ["DateTime", "Tue, 5 Mar 2024 04:00:00 -0500 (EST)", {}, nine],
  ["DateTime", "Tuesday, 05-Mar-24 09:00:00 GMT", {}, nine],
  ["DateTime", "Wednesday, 05-Mar-24 09:00:00 GMT", {}, "1924-03-05T09:00:00.000Z"],
  ["DateTime", "Monday, 05-Mar-24 09:00:00 GMT", {}, /^invalid-value: write the year in full/],
  ["DateTime", "Tue Mar  5 09:00:00 2024", {}, nine],
  ["DateTime", "Tue Mar 05 09:00:00 UTC 2024", {}, nine],
  ["DateTime", "Tue Mar 5 10:00:00 2024 +0100", {}, nine],
  ["DateTime", "Tue Mar 05 10:00:00 CET 2024", {}, /^invalid-value: write the zone as its offset/],
  ["DateTime", "1709629200", {}, /^invalid-value.*"epoch-s"/],
  ["DateTime", "1709629200000", {}, /^invalid-value.*"epoch-ms"/],
  ["DateTime", "1709629200000", { dateFormat: "epoch-s" }, /^invalid-value.*"epoch-ms"/],
  ["DateTime", "1709629200", { dateFormat: "epoch-s", timeZone: "Asia/Tokyo" }, nine],
  ["DateTime", "1709629200000.0", { dateFormat: "epoch-ms" }, nine],
  ["DateTime", "-0.25", { dateFormat: "epoch-s" }, "1969-12-31T23:59:59.750Z"],
  ["DateTime", "20240305", { dateFormat: "epoch-s" }, "1970-08-23T06:18:25.000Z"],
  ["DateTime", "2024-03-05T09:00Z", { dateFormat: "epoch-ms" }, nine],
  ["DateTime", "03-04-2024", {}, /^ambiguous-value.*"dd-MM-yyyy"/],
])("%s %s with %j", ([type, text, reading, expected]) => {
  if (expected instanceof RegExp) expect(read(type, text, reading)).toMatch(expected);
  else expect(read(type, text, reading)).toBe(expected);
});
