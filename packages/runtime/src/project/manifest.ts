import type { SeedSchema } from "../schema/data.ts";

export const manifestFile = "seedbed.json";

/** From the file that holds the generator block, or from the contract. */
export const defaultOutput = "../generated/seeds";

/**
 * All that the generator hands to the runtime: as JSON for the command line, and inside the generated module.
 * It lies in users' projects, so later releases must go on reading it. Paths use `/`, and start at the output folder.
 */
export interface Manifest extends SeedSchema {
  /** The schema's fingerprint when this was generated. */
  readonly fingerprint: string;
  /** The Prisma config's `tables.external` when this was generated, for an app that is deployed without that config. */
  readonly externalTables?: readonly string[];
  /** The generator block's `discover`. */
  readonly discover?: "all" | undefined;
  /** Present on Prisma 8, where `paths.schema` is the emitted contract. */
  readonly contract?: {
    /** The options that this was generated with. */
    readonly options: Readonly<Record<string, unknown>>;
    /** The fingerprint of the `.prisma` files, if it had any. */
    readonly sources?: string | undefined;
  };
  readonly paths: {
    readonly seeds: string;
    readonly schema: string;
    /** The module that exports PrismaClient, without its extension. Absent for `@prisma/client` itself. */
    readonly client?: string;
    /** This one leads to the output folder, from the project's root. */
    readonly output: string;
  };
}
