import pg from "pg";

const CONNECT_MS = 10_000;

/** Does some work on a connection whose values all come as PostgreSQL's own text. An abort breaks it off. */
export async function withClient<T>(
  url: string,
  work: (client: pg.Client) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  signal?.throwIfAborted();
  const client = new pg.Client({
    connectionString: url.includes("sslmode=") ? `${url}&uselibpqcompat=true` : url,
    connectionTimeoutMillis: CONNECT_MS,
    types: { getTypeParser: () => (text: string) => text } as pg.CustomTypesConfig,
  });
  const breakOff = (): void => void client.connection.stream.destroy();
  client.on("error", () => {});
  signal?.addEventListener("abort", breakOff);
  try {
    await client.connect();
    return await work(client);
  } finally {
    signal?.removeEventListener("abort", breakOff);
    await client.end();
  }
}
