import { readFileSync } from "node:fs";
import * as os from "node:os";
import { array } from "../../memory/array-type.ts";
import type { ValueOf } from "../../memory/c-type.ts";
import { cast } from "../../memory/casts.ts";
import { ptr } from "../../memory/pointer-type.ts";
import { type CString, NULL } from "../../memory/pointer.ts";
import { char, uint } from "../../memory/scalars.ts";
import { struct } from "../../memory/struct.ts";
import { bytesOf, type CText, newString } from "../../text/c-string.ts";
import { sizeOf, storeText } from "../bytes.ts";
import { EINVAL, failWith, systemCall } from "../errno.ts";
import { strcpy } from "../string.ts";

export const getpid = (): number => process.pid;
export const getppid = (): number => process.ppid;
export const getuid = (): number => process.getuid?.() ?? 0;
export const geteuid = (): number => process.geteuid?.() ?? 0;
export const getgid = (): number => process.getgid?.() ?? 0;
export const getegid = (): number => process.getegid?.() ?? 0;
export const setuid = (user: number): number => systemCall(() => process.setuid?.(user));
export const setgid = (group: number): number => systemCall(() => process.setgid?.(group));

export function nice(increment: number): number {
  return systemCall(() => {
    os.setPriority(Math.max(-20, Math.min(19, os.getPriority() + increment)));
    return os.getPriority();
  });
}

const text = /* @__PURE__ */ ptr(char);

export const struct_passwd = /* @__PURE__ */ struct({
  pw_name: text,
  pw_passwd: text,
  pw_uid: uint,
  pw_gid: uint,
  pw_gecos: text,
  pw_dir: text,
  pw_shell: text,
});
export type struct_passwd = ValueOf<typeof struct_passwd>;

export function fileText(path: string): string {
  try {
    return readFileSync(path, "latin1");
  } catch {
    return "";
  }
}

/** The local users, and the current one, who may come from a directory service. */
function users(): string[][] {
  const listed = fileText("/etc/passwd")
    .split("\n")
    .map((line) => line.split(":"));
  try {
    const { username, uid, gid, homedir, shell } = os.userInfo();
    return [...listed, [username, "x", String(uid), String(gid), "", homedir, shell ?? ""]];
  } catch {
    return listed;
  }
}

function findUser(field: number, value: string): struct_passwd {
  const user = users().find((fields) => fields.length === 7 && fields[field] === value);
  if (!user) return NULL;
  const [pw_name, pw_passwd, , , pw_gecos, pw_dir, pw_shell] = user.map(newString);
  return struct_passwd.create({
    pw_name,
    pw_passwd,
    pw_uid: Number(user[2]),
    pw_gid: Number(user[3]),
    pw_gecos,
    pw_dir,
    pw_shell,
  });
}

export const getpwuid = (user: number): struct_passwd => findUser(2, String(user));
export const getpwnam = (name: CText): struct_passwd => findUser(0, bytesOf(name));

/** NULL where nobody logged in, as under cron or in a container. */
export function getlogin(): CString {
  const ENXIO = 6;
  const user = findUser(2, fileText("/proc/self/loginuid") || String(getuid()));
  return user === NULL ? failWith(ENXIO, NULL) : user.pw_name;
}

export function cuserid(target: CString): CString {
  const user = getpwuid(geteuid());
  if (target !== NULL) return strcpy(target, newString(user === NULL ? "" : bytesOf(user.pw_name, 8)));
  return user === NULL ? NULL : cast(user.pw_name, char);
}

export function gethostname(target: CString, size: number): number {
  const ENAMETOOLONG = 36;
  if (os.hostname().length >= sizeOf(size)) return failWith(ENAMETOOLONG, -1);
  storeText(target, os.hostname());
  return 0;
}

const name = /* @__PURE__ */ array(char, 65);

export const struct_utsname = /* @__PURE__ */ struct({
  sysname: name,
  nodename: name,
  release: name,
  version: name,
  machine: name,
  domainname: name,
});
export type struct_utsname = ValueOf<typeof struct_utsname>;

export function uname(result: struct_utsname): number {
  const [sysname, nodename, release, version, machine] = [os.type, os.hostname, os.release, os.version, os.machine].map(
    (ask) => ask().slice(0, 64),
  );
  struct_utsname.write(result.$block, result.$at, {
    sysname,
    nodename,
    release,
    version,
    machine,
    domainname: "(none)",
  });
  return 0;
}

export const getpagesize = (): number => 4096;
export const get_nprocs = (): number => os.cpus().length;

export const getdtablesize = (): number => sysconf(4);

export function sysconf(setting: number): number {
  const answers: Record<number, () => number> = {
    2: () => 100,
    4: () => Number(/^Max open files\s+(\d+)/m.exec(fileText("/proc/self/limits"))?.[1] ?? 1024),
    30: getpagesize,
    70: () => 1024,
    83: get_nprocs,
    84: get_nprocs,
    85: () => Math.floor(os.totalmem() / getpagesize()),
    86: () => Math.floor(os.freemem() / getpagesize()),
  };
  return answers[setting]?.() ?? failWith(EINVAL, -1);
}
