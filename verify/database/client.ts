import type pg from "pg";
import { openClient } from "../../database/client.ts";

/** Does some work on a connection whose values all come as PostgreSQL's own text. An abort breaks it off. */
export async function withClient<T>(
  url: string,
  work: (client: pg.Client) => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  signal?.throwIfAborted();
  const client = await openClient(url);
  const breakOff = (): void => void client.connection.stream.destroy();
  signal?.addEventListener("abort", breakOff);
  try {
    signal?.throwIfAborted();
    return await work(client);
  } finally {
    signal?.removeEventListener("abort", breakOff);
    await client.end();
  }
}
