import { once } from "node:events";
import net from "node:net";

const DELAY_MS = 1;

/** A loopback proxy before the scratch server that holds each answer back for a millisecond, with no cap on bandwidth. */
export async function startDelayProxy(): Promise<{ port: number; stop(): void }> {
  const proxy = net.createServer({ noDelay: true }, (client) => {
    const server = net.connect({ host: "127.0.0.1", port: Number(process.env["PGPORT"]), noDelay: true });
    client.pipe(server);
    // Timers of one length fire in the order in which they were set.
    server.on("data", (bytes: Buffer) => setTimeout(() => client.write(bytes), DELAY_MS));
    server.on("close", () => setTimeout(() => client.end(), DELAY_MS));
    client.on("error", () => server.destroy());
    server.on("error", () => client.destroy());
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  return { port: (proxy.address() as net.AddressInfo).port, stop: () => proxy.close() };
}
