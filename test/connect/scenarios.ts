/**
 * `{primary}` and the like stand for the members of `Servers`, and `{home}` for the scenario's own HOME. Unless a
 * scenario says otherwise, the environment leads to the database `sales` of the primary, as `testuser`.
 */
export interface Scenario {
  /** What follows the `?` of the target in the source. */
  readonly options?: string;
  /** The whole target in the source. */
  readonly target?: string;
  /** `ECPG2TS_DATABASE_URL`, which is compared with `psql`. */
  readonly url?: string;
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Files in HOME, with mode 0600. `<name` is the content of a certificate or key. */
  readonly files?: Readonly<Record<string, string>>;
  /** A file that everyone may read. */
  readonly exposed?: string;
}

/** Its name, what it does, and words that the program then prints. */
export type Row = readonly [name: string, scenario: Scenario, words: string];

export const FAILS = "-402";
const SCRAM = String.raw`user=by_scram&password=se:cr\et`;
const ROOT = { ".postgresql/root.crt": "<root.crt" };
const STRANGER = { ".postgresql/root.crt": "<stranger.crt" };
const CLIENT = { ".postgresql/postgresql.crt": "<by_cert.crt", ".postgresql/postgresql.key": "<by_cert.key" };
const LOCKED = { ...CLIENT, ".postgresql/postgresql.key": "<locked.key" };
const PASSWORDS = String.raw`# a comment
127.0.0.1:{closed}:*:*:other port
*:*:latin:*:other database
127.0.0.1:{primary}:sales:by_scram:se\:cr\\et:a remark
db.example.test:*:*:by_md5:secret${"\r"}
*:*:*:by_md5:wrong
*:*:*:by_password:secret`;
const SERVICES = `# a comment
[other]
nonsense
[reports]
  port={standby}
dbname=latin
dbname=ignored
application_name=from_service
[broken]
port = {primary}
[nested]
service=reports
`;
const byName = (host: string): string => `sslmode=verify-full&host=${host}&hostaddr=127.0.0.1`;
const ports = (...names: string[]): string =>
  `host=${names.map(() => "127.0.0.1").join()}&port=${names.map((name) => `{${name}}`).join()}`;
const withService = (env: Scenario["env"], options = ""): Scenario => ({
  options,
  env,
  files: { ".pg_service.conf": SERVICES },
});

// prettier-ignore
export const AS_LIBPQ: readonly Row[] = [
  ["the environment alone", {}, "primary testuser sales TLSv1.3"],
  ["db@host:port", { target: "latin@127.0.0.1:{standby}" }, "standby latin plain"],
  ["a host's name", { target: "tcp:postgresql://localhost:{primary}/sales" }, "primary"],
  ["a socket's folder", { target: "unix:postgresql://localhost:{primary}/sales?host={sockets}" }, "primary socket"],
  ["sslmode on a socket", { options: "host={sockets}&sslmode=verify-full" }, "socket"],
  ["a keyword string in place of a name", { target: "dbname=sales port={primary}" }, FAILS],
  ["a closed port", { options: "port={closed}" }, FAILS],
  ["a missing database", { options: "dbname=absent" }, FAILS],
  ["an empty value", { target: "tcp:postgresql://127.0.0.1:{primary}/latin?dbname=&unknown=" }, "latin"],
  ["a keyword twice", { options: "dbname=absent&dbname=latin" }, "latin"],
  ["an unknown keyword", { options: "sslmod=require" }, FAILS],
  ["a keyword of pg", { options: "statement_timeout=5" }, FAILS],
  ["a word before a keyword", { options: "stray&dbname=latin" }, FAILS],
  ["a variable of pg", { env: { PGREPLICATION: "database", PGBINARY: "1" } }, "primary"],
  ["an unknown sslmode", { options: "host={sockets}&sslmode=no-verify" }, FAILS],
  ["an empty PGSSLMODE", { env: { PGSSLMODE: "" } }, FAILS],
  ["a timeout that is no number", { options: "connect_timeout=3s" }, FAILS],
  ["keepalives", { options: "keepalives=1&keepalives_idle=30&keepalives_interval=1&keepalives_count=10" }, "primary"],
  ["keepalives that are no number", { options: "keepalives=on" }, FAILS],
  ["settings of TCP on a socket", { options: "host={sockets}&keepalives_count=3&tcp_user_timeout=9" }, "socket"],
  ["requirepeer over TCP", { options: "requirepeer=somebody" }, "primary"],
  ["GSSAPI as a wish", { options: "gssencmode=prefer&krbsrvname=pg&sslcompression=0&replication=off" }, "primary"],

  ["options", { options: "options=-c search_path=one", env: { PGOPTIONS: "-c search_path=two" } }, "path=one"],
  ["session variables", { env: { PGTZ: "Asia/Tokyo", PGDATESTYLE: "SQL, DMY", PGGEQO: "off" } }, "Asia/Tokyo geqo=off"],
  ["PGTZ=default", { env: { PGTZ: "Default" } }, "UTC"],
  ["PGAPPNAME", { options: "fallback_application_name=second", env: { PGAPPNAME: "first" } }, "name=first"],
  ["fallback_application_name", { options: "fallback_application_name=second" }, "name=second"],
  ["the database's encoding", { options: "dbname=latin" }, "LATIN1"],
  ["an encoding that is set on the database", { options: "dbname=tuned" }, "LATIN9"],
  ["PGCLIENTENCODING", { env: { PGCLIENTENCODING: "WIN1252" } }, "WIN1252"],
  ["client_encoding=auto", { options: "client_encoding=auto" }, "SQL_ASCII"],
  ["an unknown encoding", { options: "client_encoding=runes" }, FAILS],

  ["sslmode=disable", { options: "sslmode=disable" }, "plain"],
  ["sslmode=allow", { options: "sslmode=allow" }, "plain"],
  ["sslmode=allow where TLS is needed", { options: "sslmode=allow&user=only_tls" }, "TLSv1.3"],
  ["sslmode=prefer where TLS is refused", { options: "user=only_plain" }, "plain"],
  ["sslmode=require", { options: "sslmode=require" }, "TLSv1.3"],
  ["sslmode=require without TLS", { options: "sslmode=require&port={standby}" }, FAILS],
  ["PGREQUIRESSL", { options: "port={standby}", env: { PGREQUIRESSL: "1" } }, FAILS],
  ["the highest version of TLS", { options: "ssl_max_protocol_version=tlsv1.2" }, "TLSv1.2"],
  ["no version of TLS", { env: { PGSSLMINPROTOCOLVERSION: "TLSv1.3", PGSSLMAXPROTOCOLVERSION: "TLSv1.2" } }, FAILS],
  ["verify-ca with no root", { options: "sslmode=verify-ca" }, FAILS],
  ["verify-ca with the root in HOME", { options: "sslmode=verify-ca&host=localhost", files: ROOT }, "TLSv1.3"],
  ["sslrootcert", { options: "sslmode=verify-ca&sslrootcert={home}/ca", files: { ...STRANGER, ca: "<root.crt" } }, "TLSv1.3"],
  ["require with another's root", { options: "sslmode=require", files: STRANGER }, FAILS],
  ["prefer with another's root", { files: STRANGER }, "plain"],
  ["require with a missing root", { options: "sslmode=require&sslrootcert={home}/absent" }, "TLSv1.3"],
  ["verify-full by host beside hostaddr", { options: byName("db.example.test"), files: ROOT }, "TLSv1.3"],
  ["verify-full by a wildcard", { options: byName("a.pool.example.test"), files: ROOT }, "TLSv1.3"],
  ["verify-full too deep for a wildcard", { options: byName("a.b.pool.example.test"), files: ROOT }, FAILS],
  ["verify-full by a wrong name", { options: byName("other.example.test"), files: ROOT }, FAILS],
  ["verify-full by an address in the common name", { options: "sslmode=verify-full", files: ROOT }, "TLSv1.3"],
  ["verify-full by hostaddr alone", { options: "sslmode=verify-full&hostaddr=127.0.0.1", env: { PGHOST: undefined }, files: ROOT }, FAILS],
  ["an empty revocation list", { options: "sslmode=verify-ca", files: { ...ROOT, ".postgresql/root.crl": "<empty.crl" } }, "TLSv1.3"],
  ["a revoked certificate", { options: "sslmode=verify-ca", files: { ...ROOT, ".postgresql/root.crl": "<revoked.crl" } }, FAILS],
  ["sslcrldir", { options: "sslmode=verify-ca&sslcrldir={home}", files: { ...ROOT, "{hash}.r0": "<empty.crl" } }, "TLSv1.3"],
  ["sslcrldir that revokes", { options: "sslmode=verify-ca&sslcrldir={home}", files: { ...ROOT, "{hash}.r0": "<revoked.crl" } }, FAILS],
  ["sslcrldir with no list", { options: "sslmode=verify-ca&sslcrldir={home}", files: ROOT }, FAILS],
  ["a client's certificate in HOME", { options: "user=by_cert", files: CLIENT }, "/CN=by_cert"],
  ["no client's certificate", { options: "user=by_cert" }, FAILS],
  ["sslcert and a DER sslkey", { options: "user=by_cert&sslcert={home}/c&sslkey={home}/k", files: { c: "<by_cert.crt", k: "<der.key" } }, "/CN=by_cert"],
  ["a key that others may read", { options: "user=by_cert", files: CLIENT, exposed: ".postgresql/postgresql.key" }, FAILS],
  ["sslpassword", { options: "user=by_cert&sslpassword=sesame", files: LOCKED }, "/CN=by_cert"],
  ["a wrong sslpassword", { options: "user=by_cert&sslpassword=barley", files: LOCKED }, FAILS],

  ["SCRAM", { options: SCRAM }, "by_scram"],
  ["PGPASSWORD", { options: "user=by_md5", env: { PGPASSWORD: "secret" } }, "by_md5"],
  ["a wrong password", { options: "user=by_scram&password=wrong" }, FAILS],
  ["no password", { options: "user=by_password" }, FAILS],
  [".pgpass", { options: "user=by_scram", files: { ".pgpass": PASSWORDS } }, "by_scram"],
  [".pgpass by host, not hostaddr", { options: "user=by_md5&host=db.example.test&hostaddr=127.0.0.1", files: { ".pgpass": PASSWORDS } }, "by_md5"],
  ["the first line of .pgpass that fits", { options: "user=by_md5", files: { ".pgpass": PASSWORDS } }, FAILS],
  [".pgpass that others may read", { options: "user=by_scram", files: { ".pgpass": PASSWORDS }, exposed: ".pgpass" }, FAILS],
  ["a password before .pgpass", { options: "user=by_md5&password=secret", files: { ".pgpass": PASSWORDS } }, "by_md5"],
  ["passfile", { options: "user=by_password&passfile={home}/p", files: { p: PASSWORDS } }, "by_password"],
  ["PGPASSFILE", { options: "user=by_password", env: { PGPASSFILE: "{home}/p" }, files: { p: PASSWORDS } }, "by_password"],
  ["a passfile that is a folder", { options: "passfile={home}" }, "primary"],
  [".pgpass for each host", { options: `user=by_scram&${ports("closed", "primary")}`, files: { ".pgpass": PASSWORDS } }, "by_scram"],
  ["channel binding", { options: `${SCRAM}&channel_binding=require` }, "by_scram TLSv1.3"],
  ["channel binding without TLS", { options: `${SCRAM}&channel_binding=require&sslmode=disable` }, FAILS],
  ["channel binding with md5", { options: "user=by_md5&password=secret&channel_binding=require" }, FAILS],
  ["channel binding with trust", { env: { PGCHANNELBINDING: "require" } }, FAILS],
  ["no channel binding", { options: `${SCRAM}&channel_binding=disable` }, "by_scram"],

  ["a service, before the environment", withService({}, "service=reports"), "standby latin name=from_service"],
  ["PGSERVICE, after the source", withService({ PGSERVICE: "reports" }, "dbname=sales"), "standby sales"],
  ["PGSERVICEFILE", { env: { PGSERVICE: "reports", PGSERVICEFILE: "{home}/s" }, files: { s: SERVICES } }, "standby"],
  ["PGSYSCONFDIR", { options: "service=reports", files: { "etc/pg_service.conf": SERVICES } }, "standby"],
  ["a missing PGSERVICEFILE", withService({ PGSERVICE: "reports", PGSERVICEFILE: "{home}/absent" }), FAILS],
  ["an unknown service", withService({ PGSERVICE: "absent" }), FAILS],
  ["a broken service", withService({ PGSERVICE: "broken" }), FAILS],
  ["a nested service", withService({ PGSERVICE: "nested" }), FAILS],

  ["the second of two hosts", { options: ports("closed", "standby") }, "standby"],
  ["hosts with one port", { target: "tcp:postgresql://{home},127.0.0.1:{primary}/sales" }, "primary"],
  ["more ports than hosts", { options: "port={primary},{primary}" }, FAILS],
  ["more hosts than addresses", { options: "host=127.0.0.1,127.0.0.1&hostaddr=127.0.0.1" }, FAILS],
  ["a name in hostaddr", { options: "hostaddr=localhost" }, FAILS],
  ["a bad port before a good one", { options: "host=127.0.0.1,127.0.0.1&port=99999,{standby}" }, "standby"],
  ["a silent host before a good one", { options: `${ports("silent", "standby")}&connect_timeout=2` }, "standby"],
  ["a host that is starting before a good one", { options: ports("starting", "standby") }, "standby"],
  ["a host that refuses before a good one", { options: `${ports("standby", "primary")}&user=only_tls` }, FAILS],
  ["a host without TLS before a good one", { options: `${ports("standby", "primary")}&sslmode=require` }, FAILS],
  ["read-write", { options: `${ports("standby", "primary")}&target_session_attrs=read-write` }, "primary"],
  ["read-write where there is none", { options: "port={standby}", env: { PGTARGETSESSIONATTRS: "read-write" } }, FAILS],
  ["read-only by a setting", { options: "target_session_attrs=read-only&options=-c default_transaction_read_only=on" }, "primary"],
  ["primary", { options: `${ports("standby", "primary")}&target_session_attrs=primary` }, "primary"],
  ["standby", { options: `${ports("primary", "standby")}&target_session_attrs=standby` }, "standby"],
  ["prefer-standby", { options: `${ports("primary", "standby")}&target_session_attrs=prefer-standby` }, "standby"],
  ["prefer-standby where there is none", { options: `${ports("closed", "primary")}&target_session_attrs=prefer-standby` }, "primary"],
  ["an unknown target_session_attrs", { options: "target_session_attrs=master" }, FAILS],

  ["a URL with escapes", { url: "postgres://by_scram:se%3Acr%5Cet@127.0.0.1:{primary}/l%61tin?application_name=a+b%26c" }, "by_scram latin name=a+b&c"],
  ["a URL with two hosts", { url: "postgresql://127.0.0.1:{closed},[127.0.0.1]:{standby}/sales" }, "standby"],
  ["a URL with a socket", { url: "postgresql://testuser@/sales?host={sockets}&port={primary}" }, "socket"],
  ["a URL with ssl=true", { url: "postgresql://127.0.0.1:{standby}/sales?ssl=true" }, FAILS],
  ["a URL with a service", { ...withService({}), url: "postgresql://?service=reports" }, "standby latin"],
  ["a URL with an unknown parameter", { url: "postgresql://127.0.0.1:{primary}/sales?pool=5" }, FAILS],
  ["a URL with a bare parameter", { url: "postgresql://127.0.0.1:{primary}/sales?sslmode" }, FAILS],
];

/** libpq 15 does not know these keywords. */
// prettier-ignore
export const AS_LATER_LIBPQ: readonly Row[] = [
  ["require_auth", { options: `${SCRAM}&require_auth=md5,scram-sha-256` }, "by_scram"],
  ["require_auth that excludes", { options: "user=by_password&password=secret&require_auth=!password" }, FAILS],
  ["require_auth with trust", { options: "require_auth=scram-sha-256" }, FAILS],
  ["require_auth=none", { options: "require_auth=none" }, "primary"],
  ["require_auth that is mixed", { options: "require_auth=none,!md5" }, FAILS],
  ["sslcertmode=disable", { options: "user=by_cert&sslcertmode=disable", files: CLIENT }, FAILS],
  ["load_balance_hosts", { options: `${ports("closed", "standby")}&load_balance_hosts=random` }, "standby"],
  ["direct TLS with a weak sslmode", { options: "sslnegotiation=direct" }, FAILS],
];

/** What libpq may honour and the runtime cannot, with the words on stderr. */
// prettier-ignore
export const REFUSED: readonly Row[] = [
  ["gssencmode", { env: { PGGSSENCMODE: "require" } }, "gssencmode=require cannot be honoured"],
  ["GSSAPI", { options: "user=by_gss" }, "the server asks for GSSAPI"],
  ["requirepeer", { options: "host={sockets}&requirepeer=nobody" }, "requirepeer cannot be honoured"],
  ["keepalives_count", { options: "keepalives_count=3" }, "keepalives_count=3 cannot be honoured"],
  ["tcp_user_timeout", { options: "tcp_user_timeout=9000" }, "tcp_user_timeout=9000 cannot be honoured"],
  ["replication", { options: "replication=database" }, "replication=database cannot be honoured"],
  ["the system's roots", { options: "sslrootcert=system" }, "sslrootcert=system cannot be honoured"],
  ["OAuth", { options: "oauth_client_secret=hidden" }, "oauth_client_secret cannot be honoured"],
];
