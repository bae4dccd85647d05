import { createPrivateKey, type X509Certificate } from "node:crypto";
import { once } from "node:events";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { isIP, type Socket } from "node:net";
import type { SecureContextOptions, SecureVersion, TLSSocket } from "node:tls";
import { fileOf } from "./home.ts";
import type { Keyword, Settings } from "./keywords.ts";
import { LoginError } from "./login-error.ts";

const VERSIONS: readonly SecureVersion[] = ["TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3"];
const REVOCATION_LIST = /-----BEGIN X509 CRL-----[^]*?-----END X509 CRL-----/g;
/** The names that `openssl rehash` gives to revocation lists. */
const HASHED_LIST = /^[\da-f]{8}\.r\d+$/;

export function tlsVersions(settings: Settings): { minVersion: SecureVersion; maxVersion: SecureVersion } {
  const versionOf = (keyword: Keyword, usual: SecureVersion): SecureVersion => {
    const value = settings[keyword] || usual;
    const version = VERSIONS.find((name) => name.toLowerCase() === value.toLowerCase());
    if (!version) throw new LoginError(`${keyword} must be one of ${VERSIONS.join(", ")}, not "${value}"`);
    return version;
  };
  const minVersion = versionOf("ssl_min_protocol_version", "TLSv1.2");
  const maxVersion = versionOf("ssl_max_protocol_version", "TLSv1.3");
  if (minVersion > maxVersion) throw new LoginError(`no version of TLS lies from ${minVersion} to ${maxVersion}`);
  return { minVersion, maxVersion };
}

function revocationLists(settings: Settings): string[] {
  const { sslcrldir } = settings;
  const single = fileOf(settings, "sslcrl");
  const hashed = sslcrldir ? readdirSync(sslcrldir).filter((name) => HASHED_LIST.test(name)) : [];
  const files = [...(single ? [single] : []), ...hashed.map((name) => `${sslcrldir}/${name}`)];
  const lists = files.flatMap((file) => readFileSync(file, "latin1").match(REVOCATION_LIST) ?? []);
  if (sslcrldir && lists.length === 0) throw new LoginError(`${sslcrldir} holds no hashed revocation list`);
  return lists;
}

/** With a root certificate, the server's is checked against it in every `sslmode`. */
function trustOf(settings: Settings): SecureContextOptions | undefined {
  const root = fileOf(settings, "sslrootcert");
  if (root) return { ca: readFileSync(root), crl: revocationLists(settings) };
  if (!settings.sslmode?.startsWith("verify")) return undefined;
  const missing = settings.sslrootcert || "~/.postgresql/root.crt";
  throw new LoginError(`sslmode=${settings.sslmode} needs a root certificate, and ${missing} is not there`);
}

function privateKey(settings: Settings): string | Buffer {
  const { sslkey, sslpassword = "" } = settings;
  const file = fileOf(settings, "sslkey");
  if (!file) throw new LoginError(`the client's key ${sslkey || "~/.postgresql/postgresql.key"} is not there`);
  const { mode, uid } = statSync(file);
  if (mode & (uid === 0 ? 0o037 : 0o077) && process.platform !== "win32")
    throw new LoginError(`others have access to the key ${file}; give it mode 0600, or 0640 if root owns it`);
  const key = readFileSync(file);
  const format = key.includes("-----BEGIN") ? "pem" : "der";
  // DER does not say which of these it is.
  for (const type of ["pkcs8", "pkcs1", "sec1"] as const) {
    try {
      return createPrivateKey({ key, format, type, passphrase: sslpassword }).export({ format: "pem", type: "pkcs8" });
    } catch {
      continue;
    }
  }
  throw new LoginError(`${file} holds no private key, or sslpassword does not open it`);
}

function identityOf(settings: Settings): SecureContextOptions {
  const certificate = settings.sslcertmode === "disable" ? undefined : fileOf(settings, "sslcert");
  return certificate ? { cert: readFileSync(certificate), key: privateKey(settings) } : {};
}

/** Unlike Node, libpq also looks for an address among the DNS names, and in the common name if none is listed. */
function bearsName(certificate: X509Certificate, host: string): boolean {
  if (!isIP(host)) return certificate.checkHost(host, { partialWildcards: false }) !== undefined;
  const subject = /(^|, )IP Address:/.test(certificate.subjectAltName ?? "") ? "never" : "always";
  return (certificate.checkIP(host) ?? certificate.checkHost(host, { subject, wildcards: false })) !== undefined;
}

/** Shakes hands on a socket whose server has agreed to TLS. */
export async function secure(socket: Socket, host: string, settings: Settings): Promise<TLSSocket> {
  // Loading it takes time that a program without TLS need not spend.
  const tls = await import("node:tls");
  const trust = trustOf(settings);
  const sendsName = host !== "" && !isIP(host) && (settings.sslsni ?? "1").startsWith("1");
  const secured = tls.connect({
    socket,
    ...tlsVersions(settings),
    ...trust,
    ...identityOf(settings),
    ...(sendsName && { servername: host }),
    ALPNProtocols: ["postgresql"],
    rejectUnauthorized: trust !== undefined,
    checkServerIdentity: () => undefined,
  });
  await once(secured, "secureConnect");
  if (settings.sslnegotiation === "direct" && secured.alpnProtocol !== "postgresql")
    throw new LoginError("the server did not confirm that it speaks PostgreSQL's protocol");
  if (settings.sslmode !== "verify-full") return secured;
  if (host === "") throw new LoginError("sslmode=verify-full needs host beside hostaddr");
  const certificate = secured.getPeerX509Certificate();
  if (certificate && bearsName(certificate, host)) return secured;
  throw new LoginError(`the server's certificate is not for "${host}"`);
}
