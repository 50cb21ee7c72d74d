// GitHub Actions takes `##[…]` anywhere in a log, and `::…` at the start of a line, for a command to the runner.

/** Spells one character of each as an escape. Inside a JSON string that leaves the value as it is. */
export function withoutWorkflowCommands(text: string): string {
  return text.replaceAll("##[", "##\\u005b").replace(/^([^\S\r\n]*)::/gm, "$1:\\u003a");
}

/** The text as it may be printed by this process. */
export function forLog(text: string): string {
  return process.env.GITHUB_ACTIONS ? withoutWorkflowCommands(text) : text;
}
