import { once } from "node:events";
import { createServer } from "node:net";

/** A port on loopback that nothing listens on. */
export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as any;
  await new Promise((resolve) => server.close(resolve));
  return port;
}
