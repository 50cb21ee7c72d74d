import { connect, createServer } from "node:net";
import { onTestFinished } from "vitest";

/** A TCP relay to the test's database, which drops a connection instead of passing on a chosen statement. */
export async function startRelay(url) {
  const { hostname, port, protocol } = new URL(url);
  const sockets = new Set<any>();
  let cut;
  const server = createServer((client) => {
    const upstream = connect(Number(port || (protocol === "mysql:" ? 3306 : 5432)), hostname);
    for (const [socket, other] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(socket);
      socket.on("error", () => {}).on("close", () => other.destroy());
    }
    upstream.pipe(client);
    client.on("data", (bytes) => (cut?.test(bytes.toString("latin1")) ? client.destroy() : upstream.write(bytes)));
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(0)));
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return {
    url: Object.assign(new URL(url), { hostname: "127.0.0.1", port: (server.address() as any).port }).href,
    cutAt(pattern) {
      cut = pattern;
    },
  };
}
