import { tooDeep } from "../../../rules/c/too-deep.ts";
import type { Place } from "../../../rules/place.ts";
import { integerLiteral } from "../../ir/literals.ts";
import type { Stmt } from "../../ir/tree.ts";
import { INT, wrapInteger } from "../../ir/type-facts.ts";
import { SourceError } from "../../source/source-error.ts";
import type { Token } from "../../source/token.ts";
import type { Cursor } from "../c/cursor.ts";
import { requireInteger } from "../c/typing.ts";
import { defineClass, markAsClass, newClass } from "./classes.ts";
import { parseDeclaration } from "./declarations.ts";
import { parseTypeName } from "./declarators.ts";
import { deduceArguments } from "./deduction.ts";
import { parseConstant } from "./expressions.ts";
import { find } from "./lookup.ts";
import {
  type ClassInfo,
  type ClassTemplate,
  Scope,
  type Template,
  type TemplateArgument,
  type TemplateParameter,
} from "./model.ts";
import { recovering } from "./recovery.ts";
import { beyond, mistake, type Session } from "./session.ts";
import { copyOf, startsType } from "./specifiers.ts";
import { wordsFor } from "./spellings.ts";
import { parseTemplate, skipAngles } from "./templates.ts";
import { argumentKeys, dependentType } from "./types.ts";
import type { CType } from "../../ir/types.ts";

const MAX_DEPTH = 64;
const MAX_INSTANCES = 20_000;
const MAX_KEY_LENGTH = 2000;

export const dependentArguments = (parameters: readonly TemplateParameter[]): TemplateArgument[] =>
  parameters.map(({ name, type }) =>
    type ? { kind: "value", value: 1n, type, parameter: name } : { kind: "type", type: dependentType(name) },
  );

const NOWHERE: Place = { file: { path: "<template>", text: "", encoding: "ascii", bundled: true }, line: 1, column: 1 };

/** A scope in which the parameters stand for the arguments. */
export function scopeWith(
  around: Scope,
  parameters: readonly TemplateParameter[],
  args: readonly TemplateArgument[],
): Scope {
  const scope = new Scope("template", around);
  args.forEach((arg, at) => {
    const name = parameters[at]?.name;
    if (name === undefined) return;
    if (arg.kind === "type") scope.names.set(name, arg);
    else {
      const value = integerLiteral(arg.value, NOWHERE, arg.type.kind === "integer" ? arg.type : INT);
      scope.names.set(name, { kind: "constant", value, parameter: arg.parameter });
    }
  });
  return scope;
}

function parseArgument(session: Session, cursor: Cursor): TemplateArgument {
  const isLone = cursor.peek()?.kind === "name" && ["", ",", ">"].includes(cursor.text(1));
  const entity = isLone ? find(session, cursor.text(), cursor.place) : undefined;
  const isMissing = isLone && !entity && !["true", "false"].includes(cursor.text());
  if (isMissing || startsType(session, cursor, false)) return { kind: "type", type: parseTypeName(session, cursor) };
  const { expr, type } = parseConstant(session, cursor, "angle");
  return {
    kind: "value",
    value: requireInteger(expr),
    type,
    ...(entity?.kind === "constant" && entity.parameter ? { parameter: entity.parameter } : {}),
  };
}

export function parseTemplateArguments(session: Session, cursor: Cursor): TemplateArgument[] {
  const args: TemplateArgument[] = [];
  cursor.expect("<");
  while (!cursor.accept(">")) {
    if (args.length > 0) cursor.expect(",");
    args.push(session.nested(cursor.place, () => parseArgument(session, cursor)));
  }
  return args;
}

/** The arguments, with the defaults of those that are left out, and each value of its parameter's type. */
export function withDefaults(
  session: Session,
  around: Scope,
  parameters: readonly TemplateParameter[],
  given: readonly TemplateArgument[],
  place: Place,
): TemplateArgument[] {
  const args: TemplateArgument[] = [];
  if (given.length > parameters.length) throw mistake(place, "a template is given too many arguments");
  for (const [at, { name, type, fallback }] of parameters.entries()) {
    const arg =
      given[at] ??
      (fallback && session.within(scopeWith(around, parameters, args), () => parseArgument(session, copyOf(fallback))));
    if (!arg || (arg.kind === "value") !== (type !== undefined))
      throw mistake(place, `a template is given nothing that fits its ${name}`);
    const own = type?.kind === "integer" && !type.cpp ? type : undefined;
    args.push(arg.kind === "value" && own ? { ...arg, value: wrapInteger(arg.value, own), type: own } : arg);
  }
  return args;
}

/** Counts an instance, so that templates which make ever more of them come to an end. */
export function deeper<T>(session: Session, key: string, place: Place, make: () => T): T {
  if (session.instanceDepth >= MAX_DEPTH || ++session.instanceCount > MAX_INSTANCES || key.length > MAX_KEY_LENGTH)
    throw new SourceError(tooDeep, place, "templates make instances too deeply or too often");
  session.instanceDepth++;
  try {
    return make();
  } finally {
    session.instanceDepth--;
  }
}

function replayMember(session: Session, info: ClassInfo, member: Template): void {
  const text = copyOf(member.text);
  const scope = scopeWith(member.scope, member.parameters, info.instanceOf?.args ?? []);
  const parse = (): Stmt[] =>
    text.text() === "template" ? (parseTemplate(session, text), []) : parseDeclaration(session, text);
  session.apart(scope, undefined, () => recovering(session, text, parse));
}

function complete(session: Session, template: ClassTemplate, info: ClassInfo, args: readonly TemplateArgument[]): void {
  const fitting = template.specialisations.flatMap((own) => {
    const deduced = deduceArguments(session, own.parameters, own.pattern, args);
    return deduced ? [{ definition: own, args: deduced }] : [];
  });
  if (fitting.length > 1)
    throw beyond(info.record.place, `the choice between several specialisations of ${template.name}`);
  const chosen = fitting[0] ?? (template.definition && { definition: template.definition, args });
  if (!chosen) return void (info.complete = () => complete(session, template, info, args));
  const { definition } = chosen;
  const bound = scopeWith(definition.scope, definition.parameters, chosen.args);
  for (const [name, entity] of bound.names) info.scope.parent?.names.set(name, entity);
  const text = copyOf(definition.text);
  text.at += 2;
  if (text.text() === "<") skipAngles(text);
  deeper(session, info.key, text.place, () => {
    session.apart(bound, undefined, () => defineClass(session, info, text, definition.text.at));
    if (fitting.length === 0) for (const member of template.members) replayMember(session, info, member);
  });
}

export function instanceOfClass(
  session: Session,
  template: ClassTemplate,
  given: readonly TemplateArgument[],
  place: Token,
): CType {
  const args = withDefaults(session, template.scope, template.parameters, given, place);
  const keys = argumentKeys(session, args);
  const known = template.instances.get(keys);
  if (known) return typeOfInstance(known);
  const key = `${template.scope.prefix}${template.name}<${keys}>`;
  const around = new Scope("template", template.scope);
  const info = deeper(session, key, place, () =>
    newClass(session, template.name, template.definition?.text.place ?? place, around, key),
  );
  // The library's own defaults, such as `less<Key>`, stay out of the name.
  const shown = template.definition?.text.place.file.bundled
    ? args.filter((_, at) => !template.parameters[at]?.fallback)
    : args;
  Object.assign(info.record, { tag: `${template.name}_${wordsFor(session, shown)}`.slice(0, 80) });
  info.instanceOf = { template, args };
  markAsClass(info);
  if (info.record.class && template.scope.prefix === "std::")
    info.record.class.instance = { template: template.name, args: args.map(({ type }) => type) };
  template.instances.set(keys, info);
  if (!keys.includes("?")) info.complete = () => complete(session, template, info, args);
  return typeOfInstance(info);
}

export function declareClassTemplate(session: Session, definition: Template): void {
  const text = copyOf(definition.text);
  text.next();
  const name = text.next();
  const scope = session.declaringScope;
  const known = scope.names.get(name.text);
  const lists = { instances: new Map(), members: [], specialisations: [] };
  const template: ClassTemplate =
    known?.kind === "class template"
      ? known
      : {
          kind: "class template",
          name: name.text,
          scope,
          parameters: definition.parameters,
          definition: undefined,
          ...lists,
        };
  scope.names.set(name.text, template);
  if (text.text() === "<") {
    const bound = scopeWith(scope, definition.parameters, dependentArguments(definition.parameters));
    const pattern = session.within(bound, () =>
      withDefaults(session, scope, template.parameters, parseTemplateArguments(session, text), name),
    );
    if (text.text() !== ";") template.specialisations.push({ ...definition, pattern });
    return;
  }
  if (definition.parameters.some(({ fallback }) => fallback)) template.parameters = definition.parameters;
  if (text.text() !== ";") template.definition = definition;
}

/** A member that is defined outside its class template, perhaps after instances were made. */
export function addMember(session: Session, template: ClassTemplate, member: Template): void {
  template.members.push(member);
  for (const info of template.instances.values())
    if (info.record.fields && info.scope.parent?.names.size) replayMember(session, info, member);
}

const typeOfInstance = ({ key, type }: ClassInfo): CType =>
  key.includes("?") ? { ...type, cpp: { kind: "dependent", parameter: undefined } } : type;
