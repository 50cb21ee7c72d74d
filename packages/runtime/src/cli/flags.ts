export interface Flag {
  /** What the flag takes, for the help. A flag without it is a switch. */
  readonly value?: string;
  readonly short?: string;
  readonly multiple?: true;
  readonly help: string;
}

/** The parsed values of these flags. */
export type FlagValues<Flags extends Record<string, Flag>> = {
  [Name in keyof Flags]?: Flags[Name] extends { multiple: true }
    ? string[]
    : Flags[Name] extends { value: string }
      ? string
      : boolean;
};

export const prismaFlags = {
  config: { value: "PATH", help: "another Prisma config than prisma.config.ts" },
  schema: { value: "PATH", help: "the schema file or folder, if it is not where Prisma looks" },
} as const;

export const projectFlags = {
  ...prismaFlags,
  dir: { value: "DIR", help: "another seed folder, with its own config" },
} as const;

export const selectionFlags = {
  set: { value: "NAME", multiple: true, help: "add the files of this subfolder; may be repeated" },
  only: { value: "MODEL", multiple: true, help: "only this model; may be repeated" },
} as const;

export const formatFlag = { format: { value: "pretty|json|github", help: "how to print the result" } } as const;

/** For a command whose result can be a pull request comment. */
export const reviewFormatFlag = { format: { ...formatFlag.format, value: "pretty|json|github|markdown" } } as const;

export const databaseFlags = {
  url: { value: "URL", multiple: true, help: "the database, if it is not Prisma's; repeat it for several" },
  verbose: { help: "trace statements and timings on standard error" },
} as const;
