const day = 86_400_000;

const zones = new Map<string, { format: Intl.DateTimeFormat; offsetByDay: Map<number, number> }>();

export function isTimeZone(name: string): boolean {
  try {
    zoneNamed(name);
    return true;
  } catch {
    return false;
  }
}

function zoneNamed(timeZone: string) {
  let zone = zones.get(timeZone);
  if (!zone) {
    const format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
    zone = { format, offsetByDay: new Map() };
    zones.set(timeZone, zone);
  }
  return zone;
}

function offsetAt(timeZone: string, instant: number): number {
  const text = zoneNamed(timeZone).format.format(instant);
  // With no offset, Intl writes a bare GMT.
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /GMT([+-])(\d+):(\d+)(?::(\d+))?/.exec(text) ?? [];
  return (sign === "-" ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

/** What the zone's clocks show at an instant, as if that were UTC. */
export function wallClockAt(instant: number, timeZone: string): number {
  const index = Math.floor(instant / day);
  const offset = offsetOnDay(timeZone, index);
  return instant + (offset === offsetOnDay(timeZone, index + 1) ? offset : offsetAt(timeZone, instant));
}

/** The reverse. A time that the clocks skip is taken as if they had not gone forward yet. */
export function firstInstantAt(wall: number, timeZone: string): number {
  return instantsAt(wall, timeZone)[0] ?? wall - offsetOnDay(timeZone, Math.floor(wall / day) - 1);
}

/** Asking Intl is slow, and a file has far fewer days than rows. */
function offsetOnDay(timeZone: string, index: number): number {
  const { offsetByDay } = zoneNamed(timeZone);
  const offset = offsetByDay.get(index) ?? offsetAt(timeZone, index * day);
  offsetByDay.set(index, offset);
  return offset;
}

/**
 * The instants at which the zone's clocks show `wall` (given as if it were UTC): none in the hour that is skipped
 * in spring, and two in the hour that is repeated in autumn.
 */
export function instantsAt(wall: number, timeZone: string): number[] {
  const index = Math.floor(wall / day);
  const [before, after] = [offsetOnDay(timeZone, index - 1), offsetOnDay(timeZone, index + 2)];
  if (before === after) return [wall - before];
  return [before, after]
    .filter((offset) => offsetAt(timeZone, wall - offset) === offset)
    .map((offset) => wall - offset);
}
