/** Why something stays as bytes, and what would free it. */
export interface Cause {
  /** Completes "stays as bytes because …". */
  readonly why: string;
  /** Completes "To free it, …". Undefined where bytes are what the program means. */
  readonly change?: string | undefined;
}

const cause = (why: string, change?: string): Cause => ({ why, change });

const OWN_ARRAY = "give that use an array of its own";
const BOUNDED = "write it with snprintf and its size";

/** For `char` arrays and varchars. */
export const textCauses = {
  manyDefinitions: cause("several files define it", "define it in one file, and declare it extern in the others"),
  otherType: cause("a file declares it with another type", "declare it in one header"),
  variableLength: cause("its length is not a constant", "give it a constant length"),
  initialBytes: cause(
    "it starts as bytes that are not one terminated text",
    "start it as a literal that leaves room for the NUL",
  ),
  singleBytes: cause("single bytes of it are used", OWN_ARRAY),
  pointerTaken: cause("a pointer into it is taken", "pass the array itself, or copy the part that is needed"),
  sqlBytes: cause("SQL needs its bytes", "use a variable of its own, at a fixed place, in this statement"),
  runsOn: cause("its text may have no NUL, and run on into the next member", `fetch into a variable, and ${BOUNDED}`),
  runsOnInArray: cause("SQL may leave an element with no NUL, or takes its bytes as they are"),
  runInto: (member: string) => cause(`text could run from ${member} through it`, `make ${member} a string that fits`),
  overflows: cause("a write could run on into the next member", BOUNDED),
  formatsItself: cause("it is formatted into itself", "format into another array first"),
  filledAndUsed: cause("it is filled and used in one expression", "make the call a statement of its own"),
  changedInCall: cause("a call that is given it may also change it", "pass a copy"),
  movedInCall: cause("the call that writes it may also change which one is meant", "compute the other arguments first"),
  inStatements: cause("a statement expression uses it", "make those statements a function"),
  namedInCall: cause("it may be used by name while a call fills it", "have the call fill a local array"),
  jumpedOver: cause("a longjmp may leave the call that fills it"),
  staleTail: cause(
    "part of a text is copied into it, and what was there before may follow",
    "set the NUL in the next statement",
  ),
  failedRead: cause("it is used after a read has failed", "clear it where the read fails"),
  noNul: cause("its text is used where no NUL may follow it", "set arr[len] to 0 after each fetch"),
  staleLength: cause(
    "its len is used where it may not be the length of its text",
    "set len from strlen after each write",
  ),
  ownLength: cause("its len is changed, and not with its text", "end the text with a NUL, and set len from strlen"),
  kept: (callee: string) => cause(`it is passed to ${callee}, which may write or keep it`, OWN_ARRAY),
  returned: (callee: string) => cause(`${callee} gives a pointer into it`, "work with an offset, as strcspn gives"),
  asBytes: (callee: string) => cause(`${callee} works on its bytes`, OWN_ARRAY),
  seesTail: (callee: string) =>
    cause(
      `${callee} works on its bytes, and may find some after the end of its text`,
      "clear it with memset before the call",
    ),
  overflowsIn: (callee: string) => cause(`${callee} could write on into the next member`, "have it fill a local array"),
  inStruct: (name: string) => cause(`${name} does`, `free ${name}`),
};

/** For structs. */
export const structCauses = {
  union: cause("it is a union"),
  inUnion: cause("a union holds it, or a pointer to it"),
  kinOf: (name: string) => cause(`${name}, its base or derived from it, does`),
  classAsRow: cause("it is a C++ class that SQL takes as a row"),
  movedContainer: cause("its bytes are copied or cleared, and it holds a container"),
  library: cause("a library defines it"),
  missingLibrary: cause("a missing library uses it", "add that library's source to the tree"),
  converted: cause(
    "a pointer to it is converted to or from another type",
    "pass it as its own type, or copy it member by member",
  ),
  variadic: cause("it is passed in the ... of a call", "pass it as a named parameter"),
  manyDefinitions: cause("several files define a variable of it", textCauses.manyDefinitions.change),
  oddArray: cause("there is a nested or variable array of it, or a pointer to a whole one", "use one plain array"),
  longArray: cause("a long array of it would take many times the memory as objects"),
  memberAddress: cause(
    "the address of a member is taken, and not only followed",
    "pass a variable, and assign the member from it",
  ),
  memberPointer: cause("a pointer into a member is taken", "subscript the member"),
  reachesOn: (member: string) =>
    cause(`its member ${member} is taken for the start of more bytes than it has`, "handle each member by itself"),
  readAsBytes: (callee: string) => cause(`${callee} reads its bytes, and with them any after the end of a text`),
  filledInPart: (callee: string) => cause(`${callee} may fill part of it, and bring to light what followed a NUL`),
  oddBytes: (callee: string, what: string) => cause(`${callee} works on its bytes, ${what}`),
  adjacent: cause("one call may clear or copy several of it that are separate members", "make those members one array"),
  sqlMember: cause("SQL fills a member of it", "fetch into a variable, and assign the member from it"),
  sqlBatch: cause("SQL takes a pointer to it for an array, or takes it twice", "name a declared array, once"),
  sqlBatchOfBytes: cause("SQL takes an array of it, and each row has a member that is bytes"),
  sqlParts: cause("it is an SQL row with a pointer or a struct in it"),
  sqlRunsOn: cause(
    "SQL may leave a member with no NUL, so that its text runs on into the next",
    "fetch the text into variables",
  ),
  partOf: (name: string) => cause(`it is part of ${name}, which is bytes`, `free ${name}`),
  oddMember: (member: string, what: string) => cause(`its member ${member} is ${what}`),
  textMember: (member: string, { why, change }: Cause) => cause(`its member ${member} is bytes, as ${why}`, change),
};
