// What a seed config may say on Prisma 7, and cannot on Prisma 8.
import type { Complaint } from "../config/expectations.ts";
import type { Config } from "../config/options.ts";
import { modelConfig } from "../config/rules.ts";
import { noClientWriter } from "../database/access/access.ts";
import { whereSql } from "../database/dialects/postgresql/where.ts";
import { UnusableFilter } from "../database/dialects/postgresql/where-field.ts";
import type { Model, Schema } from "../schema/model.ts";

/** The config must be valid otherwise. */
export function beyondPrisma8(config: Config, { models }: Schema): Complaint[] {
  const writer = config.writer === "client" ? [{ path: ["writer"], ...noClientWriter }] : [];
  return [...writer, ...[...models.values()].flatMap((model) => inFilter(model, modelConfig(config, model).where))];
}

function inFilter(model: Model, where: object | undefined): Complaint[] {
  try {
    if (where) whereSql(model, where, ({ table }) => table);
    return [];
  } catch (error) {
    if (!(error instanceof UnusableFilter)) throw error;
    const path = ["models", model.name, "where", ...error.path];
    return [{ path, message: `${path.join(".")} ${error.fault}`, help: error.problem.help }];
  }
}
