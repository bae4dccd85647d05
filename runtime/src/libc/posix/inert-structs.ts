import { array } from "../../memory/array-type.ts";
import type { ValueOf } from "../../memory/c-type.ts";
import { ptr } from "../../memory/pointer-type.ts";
import type { CString } from "../../memory/pointer.ts";
import { char, int, long, short, smallLong, uchar, uint, ushort } from "../../memory/scalars.ts";
import { type Struct, struct, StructType } from "../../memory/struct.ts";
import { struct_timeval } from "../time/clock.ts";

// The structs of calls that are not supported. They let the code around such a call be translated.

export const fd_set = /* @__PURE__ */ (() => struct({ fds_bits: array(long, 16) }))();
export type fd_set = ValueOf<typeof fd_set>;

export const struct_itimerval = /* @__PURE__ */ (() =>
  struct({ it_interval: struct_timeval, it_value: struct_timeval }))();
export type struct_itimerval = ValueOf<typeof struct_itimerval>;

export const struct_flock = /* @__PURE__ */ (() =>
  struct({ l_type: short, l_whence: short, l_start: smallLong, l_len: smallLong, l_pid: int }))();
export type struct_flock = ValueOf<typeof struct_flock>;

export const struct_termios = /* @__PURE__ */ (() =>
  struct({
    c_iflag: uint,
    c_oflag: uint,
    c_cflag: uint,
    c_lflag: uint,
    c_line: uchar,
    c_cc: array(uchar, 32),
    c_ispeed: uint,
    c_ospeed: uint,
  }))();
export type struct_termios = ValueOf<typeof struct_termios>;

export const struct_pollfd = /* @__PURE__ */ (() => struct({ fd: int, events: short, revents: short }))();
export type struct_pollfd = ValueOf<typeof struct_pollfd>;

export const struct_ipc_perm = /* @__PURE__ */ (() =>
  struct({ __key: int, uid: uint, gid: uint, cuid: uint, cgid: uint, mode: uint }))();
export type struct_ipc_perm = ValueOf<typeof struct_ipc_perm>;

export const struct_shmid_ds = /* @__PURE__ */ (() =>
  struct({
    shm_perm: struct_ipc_perm,
    shm_segsz: smallLong,
    shm_atime: smallLong,
    shm_dtime: smallLong,
    shm_ctime: smallLong,
    shm_cpid: int,
    shm_lpid: int,
    shm_nattch: smallLong,
  }))();
export type struct_shmid_ds = ValueOf<typeof struct_shmid_ds>;

export const struct_sembuf = /* @__PURE__ */ (() => struct({ sem_num: ushort, sem_op: short, sem_flg: short }))();
export type struct_sembuf = ValueOf<typeof struct_sembuf>;

export const struct_semid_ds = /* @__PURE__ */ (() =>
  struct({ sem_perm: struct_ipc_perm, sem_otime: smallLong, sem_ctime: smallLong, sem_nsems: smallLong }))();
export type struct_semid_ds = ValueOf<typeof struct_semid_ds>;

export const struct_msqid_ds = /* @__PURE__ */ (() =>
  struct({
    msg_perm: struct_ipc_perm,
    msg_stime: smallLong,
    msg_rtime: smallLong,
    msg_ctime: smallLong,
    msg_cbytes: smallLong,
    msg_qnum: smallLong,
    msg_qbytes: smallLong,
    msg_lspid: int,
    msg_lrpid: int,
  }))();
export type struct_msqid_ds = ValueOf<typeof struct_msqid_ds>;

export const struct_sockaddr = /* @__PURE__ */ (() => struct({ sa_family: ushort, sa_data: array(char, 14) }))();
export type struct_sockaddr = ValueOf<typeof struct_sockaddr>;

export const struct_sockaddr_storage = /* @__PURE__ */ (() =>
  struct({ ss_family: ushort, __padding: array(long, 15) }))();
export type struct_sockaddr_storage = ValueOf<typeof struct_sockaddr_storage>;

export const struct_linger = /* @__PURE__ */ (() => struct({ l_onoff: int, l_linger: int }))();
export type struct_linger = ValueOf<typeof struct_linger>;

export const struct_sockaddr_un = /* @__PURE__ */ (() => struct({ sun_family: ushort, sun_path: array(char, 108) }))();
export type struct_sockaddr_un = ValueOf<typeof struct_sockaddr_un>;

export const struct_in_addr = /* @__PURE__ */ (() => struct({ s_addr: uint }))();
export type struct_in_addr = ValueOf<typeof struct_in_addr>;

export const struct_in6_addr = /* @__PURE__ */ (() => struct({ s6_addr: array(uchar, 16) }))();
export type struct_in6_addr = ValueOf<typeof struct_in6_addr>;

export const struct_sockaddr_in = /* @__PURE__ */ (() =>
  struct({ sin_family: ushort, sin_port: ushort, sin_addr: struct_in_addr, sin_zero: array(uchar, 8) }))();
export type struct_sockaddr_in = ValueOf<typeof struct_sockaddr_in>;

export const struct_sockaddr_in6 = /* @__PURE__ */ (() =>
  struct({
    sin6_family: ushort,
    sin6_port: ushort,
    sin6_flowinfo: uint,
    sin6_addr: struct_in6_addr,
    sin6_scope_id: uint,
  }))();
export type struct_sockaddr_in6 = ValueOf<typeof struct_sockaddr_in6>;

export const struct_hostent = /* @__PURE__ */ (() =>
  struct({
    h_name: ptr(char),
    h_aliases: ptr(ptr(char)),
    h_addrtype: int,
    h_length: int,
    h_addr_list: ptr(ptr(char)),
  }))();
export type struct_hostent = ValueOf<typeof struct_hostent>;

export const struct_servent = /* @__PURE__ */ (() =>
  struct({ s_name: ptr(char), s_aliases: ptr(ptr(char)), s_port: int, s_proto: ptr(char) }))();
export type struct_servent = ValueOf<typeof struct_servent>;

export interface struct_addrinfo extends Struct {
  ai_flags: int;
  ai_family: int;
  ai_socktype: int;
  ai_protocol: int;
  ai_addrlen: int;
  ai_addr: struct_sockaddr;
  ai_canonname: CString;
  ai_next: struct_addrinfo;
}
export const struct_addrinfo: StructType<struct_addrinfo> = /* @__PURE__ */ (() =>
  new StructType<struct_addrinfo>(
    {
      ai_flags: int,
      ai_family: int,
      ai_socktype: int,
      ai_protocol: int,
      ai_addrlen: uint,
      ai_addr: ptr(struct_sockaddr),
      ai_canonname: ptr(char),
      ai_next: ptr(() => struct_addrinfo),
    },
    {},
  ))();
