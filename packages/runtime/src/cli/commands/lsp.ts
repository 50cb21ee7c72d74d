import { Writable } from "node:stream";
import { namedConfig } from "../../project/prisma-config.ts";
import { defineCommand } from "../command.ts";
import { prismaFlags } from "../flags.ts";

export const lsp = defineCommand({
  flags: {
    stdio: { help: "talk over standard input and output, as it does anyway" },
    ...prismaFlags,
  },
  example: "seedbed lsp --stdio",
  async run(flags, _, terminal) {
    if (flags.config !== undefined) namedConfig(flags.config);
    terminal.reserveOutput();
    const output = new Writable({ write: (chunk, _, done) => void terminal.write(chunk).then(() => done()) });
    const { serve } = await import("../../lsp/server.ts");
    serve(process.stdin, output, flags);
    // The protocol says when to leave, and with which status.
    return new Promise(() => {});
  },
});
