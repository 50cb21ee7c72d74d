import { crc32, deflateRawSync } from "node:zlib";

/** Little-endian numbers, each given with its size in bytes. */
function packed(...fields: [number, number][]) {
  return Buffer.concat(
    fields.map(([size, value]) => {
      const bytes = Buffer.alloc(size);
      bytes.writeUIntLE(value, 0, size);
      return bytes;
    }),
  );
}

/** A ZIP archive of these texts. `claims` replaces what it says of each: its checksum, size or flags. */
export function zipOf(
  files: Record<string, string>,
  claims: { checksum?: number; size?: number; flags?: number } = {},
) {
  const [bodies, directory] = [[], []];
  let offset = 0;
  for (const [name, text] of Object.entries(files)) {
    const [path, data] = [Buffer.from(name), deflateRawSync(text)];
    const { checksum = crc32(text), size = Buffer.byteLength(text), flags = 0x800 } = claims;
    const about = packed(
      [2, 20],
      [2, flags],
      [2, 8],
      [4, 0],
      [4, checksum],
      [4, data.length],
      [4, size],
      [4, path.length],
    );
    bodies.push(Buffer.concat([packed([4, 0x04034b50]), about, path, data]));
    directory.push(packed([4, 0x02014b50], [2, 20]), about, Buffer.alloc(10), packed([4, offset]), path);
    offset += bodies.at(-1).length;
  }
  const listing = Buffer.concat(directory);
  const end = packed(
    [4, 0x06054b50],
    [4, 0],
    [2, bodies.length],
    [2, bodies.length],
    [4, listing.length],
    [4, offset],
    [2, 0],
  );
  return Buffer.concat([...bodies, listing, end]);
}
