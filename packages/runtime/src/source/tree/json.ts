import { JsonParser } from "./json-parser.ts";
import type { WholeFormat } from "./whole-text.ts";

export const json: WholeFormat = {
  name: "JSON",
  mostMiB: 64,
  rootsIn(text) {
    const parser = new JsonParser(text);
    const root = parser.value();
    parser.end();
    return [root];
  },
  rowsIn: (text) => new JsonParser(text).items(),
  rowAt: (text, offset) => new JsonParser(text, offset).value(),
};
