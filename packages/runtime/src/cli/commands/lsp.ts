import { Writable } from "node:stream";
import { defineCommand } from "../command.ts";
import { projectFlags } from "../flags.ts";

export const lsp = defineCommand({
  flags: {
    stdio: { help: "talk over standard input and output, as it does anyway" },
    schema: projectFlags.schema,
  },
  example: "seedbed lsp --stdio",
  async run({ schema }, _, terminal) {
    terminal.reserveOutput();
    const output = new Writable({ write: (chunk, _, done) => void terminal.write(chunk).then(() => done()) });
    const { serve } = await import("../../lsp/server.ts");
    serve(process.stdin, output, schema);
    // The protocol says when to leave, and with which status.
    return new Promise(() => {});
  },
});
