import type { ValueOf } from "../../memory/c-type.ts";
import { ptr } from "../../memory/pointer-type.ts";
import { type CString, NULL, type Ptr } from "../../memory/pointer.ts";
import { char, uint } from "../../memory/scalars.ts";
import { assign, struct } from "../../memory/struct.ts";
import { bytesOf, type CText, newString } from "../../text/c-string.ts";
import { sizeOf, storeText } from "../bytes.ts";
import { stringVector } from "../environment.ts";
import { ERANGE, errno, systemCall } from "../errno.ts";
import { fileText, getlogin, getpwnam, getpwuid, type struct_passwd } from "./identity.ts";

export const struct_group = /* @__PURE__ */ (() =>
  struct({ gr_name: ptr(char), gr_passwd: ptr(char), gr_gid: uint, gr_mem: ptr(ptr(char)) }))();
export type struct_group = ValueOf<typeof struct_group>;

function findGroup(field: number, value: string): struct_group {
  const groups = fileText("/etc/group")
    .split("\n")
    .map((line) => line.split(":"));
  const group = groups.find((fields) => fields.length === 4 && fields[field] === value);
  if (!group) return NULL;
  const [name = "", password = "", id, members = ""] = group;
  return struct_group.create({
    gr_name: newString(name),
    gr_passwd: newString(password),
    gr_gid: Number(id),
    gr_mem: stringVector(members.split(",").filter(Boolean)),
  });
}

export const getgrgid = (group: number): struct_group => findGroup(2, String(group));
export const getgrnam = (name: CText): struct_group => findGroup(0, bytesOf(name));

/** The texts stay in storage of their own, but the buffer must be one that would hold them. */
function copyUser(user: struct_passwd, target: struct_passwd, size: number, result: Ptr<struct_passwd>): number {
  result.value = NULL;
  if (user === NULL) return 0;
  const texts = [user.pw_name, user.pw_passwd, user.pw_gecos, user.pw_dir, user.pw_shell];
  if (texts.reduce((sum, text) => sum + bytesOf(text).length + 1, 0) > sizeOf(size)) return ERANGE;
  assign(target, user);
  result.value = target;
  return 0;
}

export const getpwuid_r = (
  user: number,
  target: struct_passwd,
  _buffer: CString,
  size: number,
  result: Ptr<struct_passwd>,
): number => copyUser(getpwuid(user), target, size, result);

export const getpwnam_r = (
  name: CText,
  target: struct_passwd,
  _buffer: CString,
  size: number,
  result: Ptr<struct_passwd>,
): number => copyUser(getpwnam(name), target, size, result);

export function getlogin_r(target: CString, size: number): number {
  const name = getlogin();
  if (name === NULL) return errno.value;
  if (bytesOf(name).length >= sizeOf(size)) return ERANGE;
  storeText(target, bytesOf(name));
  return 0;
}

export const seteuid = (user: number): number => systemCall(() => process.seteuid?.(user));
export const setegid = (group: number): number => systemCall(() => process.setegid?.(group));
