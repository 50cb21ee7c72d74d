import { connect, createServer } from "node:net";

/** A TCP relay on loopback to a database. It adds `latency` ms to a round trip, and can cut one at a chosen statement. */
export async function relayTo(url, latency = 0) {
  const { hostname, port, protocol } = new URL(url);
  const sockets = new Set<any>();
  const later = (work) => (latency > 0 ? setTimeout(work, latency / 2) : work());
  let cut;
  let isSilent = false;
  const server = createServer({ noDelay: true }, (client) => {
    const upstream = connect({
      port: Number(port || (protocol === "mysql:" ? 3306 : 5432)),
      host: hostname,
      noDelay: true,
    });
    for (const [socket, other] of [
      [client, upstream],
      [upstream, client],
    ]) {
      sockets.add(socket);
      socket.on("error", () => {}).on("close", () => later(() => other.destroy()));
    }
    upstream.on("data", (bytes) => later(() => client.write(bytes)));
    client.on("data", (bytes) =>
      cut?.test(bytes.toString("latin1")) ? client.destroy() : later(() => isSilent || upstream.write(bytes)),
    );
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(0)));
  return {
    url: Object.assign(new URL(url), { hostname: "127.0.0.1", port: (server.address() as any).port }).href,
    cutAt(pattern) {
      cut = pattern;
    },
    /** From now on, nothing reaches the database, and no connection is closed. */
    silence() {
      isSilent = true;
    },
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
