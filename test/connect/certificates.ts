import fs from "node:fs";
import path from "node:path";
import { folderWith, mustExecute } from "../support/index.ts";

const CONFIG = `[req]
distinguished_name = name
[name]
[ca]
default_ca = own
[own]
database = index
default_md = sha256
default_crl_days = 2
certificate = root.crt
private_key = root.key
`;

/** Makes two authorities, and with `root` signs the certificates of a server and a client. Gives a reader of the files. */
export async function makeCertificates(): Promise<(name: string) => Buffer> {
  const cwd = folderWith({ config: CONFIG, index: "" });
  const openssl = (command: string) =>
    mustExecute(["openssl", ...command.split(" ")], { cwd, env: { OPENSSL_CONF: "config" } });
  const newKey = (name: string): string =>
    `-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout ${name}.key -subj /CN=${name}`;
  for (const name of ["root", "stranger"])
    await openssl(`req -x509 ${newKey(name)} -addext basicConstraints=CA:true -out ${name}.crt`);
  fs.writeFileSync(path.join(cwd, "names"), "subjectAltName = DNS:db.example.test, DNS:*.pool.example.test\n");
  for (const [name, extra] of [
    ["127.0.0.1", " -extfile names"],
    ["by_cert", ""],
  ] as const) {
    await openssl(`req ${newKey(name)} -out request`);
    await openssl(`x509 -req -in request -CA root.crt -CAkey root.key -CAcreateserial -out ${name}.crt${extra}`);
  }
  await openssl("pkey -in by_cert.key -aes128 -passout pass:sesame -out locked.key");
  await openssl("pkey -in by_cert.key -outform der -out der.key");
  await openssl("ca -gencrl -out empty.crl");
  await openssl("ca -revoke 127.0.0.1.crt");
  await openssl("ca -gencrl -out revoked.crl");
  fs.writeFileSync(path.join(cwd, "hash"), (await openssl("crl -in empty.crl -noout -hash")).stdout.trim());
  return (name) => fs.readFileSync(path.join(cwd, name));
}
