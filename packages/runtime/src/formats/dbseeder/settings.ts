/** What the second line of a DBSeeder file may set, as `name: value; name: value`. */
export const settingNames = ["table", "keys", "action", "references", "condition", "ignoreOmits"] as const;

export type SettingName = (typeof settingNames)[number];

export const actionNames = ["ignore", "ignore_not_empty", "insert", "modify"] as const;

export type Action = (typeof actionNames)[number];

const tableSetting = /(?:^|;)[ \t]*table[ \t]*:/;
const knownSetting = new RegExp(`^[ \\t]*(?:${settingNames.join("|")})[ \\t]*:`);

/** Whether a file with this second line is DBSeeder's: every part is `name: value`, and enough of them are settings. */
export function isSettingsLine(line: string): boolean {
  const parts = line.split(";").filter((part) => part.trim() !== "");
  const [first, second] = parts;
  if (tableSetting.test(line))
    return first && second ? knownSetting.test(first) || parts.every(isPair) : !line.includes(",");
  // With no `table`, one such cell may be ordinary text.
  return parts.filter((part) => knownSetting.test(part)).length > 1;
}

function isPair(part: string): boolean {
  return /^\s*\w+\s*:/.test(part);
}
