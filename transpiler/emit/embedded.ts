import type { Place } from "../../rules/place.ts";
import { loansIn } from "../analyse/loans.ts";
import { actionOf } from "../ir/outcomes.ts";
import type { Check, HostUse, Loan, SqlOperand, SqlStatement, SqlStatus } from "../ir/sql.ts";
import type { Expr, StmtOf } from "../ir/tree.ts";
import { effectOf } from "../ir/walk.ts";
import * as ts from "../print/build.ts";
import type { TsExpr, TsStmt } from "../print/tree.ts";
import type { TargetRow } from "../represent/target-rows.ts";
import { capacityOf } from "../represent/text-slots.ts";
import { Context } from "./context.ts";
import { lowerOffset, lowerValue } from "./expressions.ts";
import { wrapped } from "./integers.ts";
import { bytesFor, Lender, lendRows } from "./loans.ts";
import { commentsIn, onlyNotes, withNotes } from "./notes.ts";
import { isPlainArray } from "./plain-structs.ts";
import { lowerBody, lowerStatement } from "./statements.ts";
import { lendStrings } from "./string-arrays.ts";
import { marksFor, rowBinding } from "./target-rows.ts";

/** Builds the call for one SQL statement. */
class SqlLowering {
  readonly lender: Lender;
  readonly #cx: Context;
  readonly #onlyFills: boolean;
  readonly #place: Place;
  /** Until the start of the statement's own chain has taken them over. */
  #checks: readonly Check[];
  readonly #loans: ReadonlyMap<Expr, Loan>;

  constructor(cx: Context, { statement, place }: StmtOf<"sql">, repeats = false) {
    this.#checks = statement.checks;
    this.lender = new Lender(cx, statement.status.dialect, repeats);
    this.#cx = cx;
    this.#place = place;
    this.#loans = loansIn(statement);
    this.#onlyFills = statement.verb === "query" || statement.verb === "fetch";
  }

  operand(operand: SqlOperand): TsExpr {
    const all = (operands: readonly SqlOperand[]): TsExpr[] => operands.map((inner) => this.operand(inner));
    switch (operand.kind) {
      case "host":
        return this.#host(operand.use, operand.expr);
      case "loan": {
        const { loan, marks, bytes } = operand;
        if (this.#loans.get(loan.expr) !== loan) return this.operand(bytes);
        const row = this.#rowAt(operand);
        if (row) return ts.name(rowBinding(this.#cx.shared, row));
        if (isPlainArray(this.#cx, loan.expr.type)) return lendRows(this.#cx, loan.expr, marks && this.operand(marks));
        if (this.#cx.analysis.lifting.isStringArray(loan.expr))
          return lendStrings(this.#cx, loan.expr, marks && this.operand(marks));
        const slot = this.#cx.analysis.lifting.stringAt(loan.expr);
        const isWhole = slot !== undefined && loan.length === capacityOf(slot);
        if (isWhole && loan.isInput && !this.#cx.analysis.lifting.mayBeFull.has(slot))
          return this.#host("value", loan.expr);
        const own = marksFor(this.#cx, loan, marks);
        return (loan.fills && this.lender.lend(loan.expr, own && this.operand(own))) || this.operand(bytes);
      }
      case "tag": {
        const { name, value } = operand.tag;
        return this.#withChecks(
          name ? this.#constant(operand.tag, name, () => this.operand(value)) : this.operand(value),
        );
      }
      case "text":
        return ts.string(operand.value);
      case "literal":
        return ts.literal(operand.text);
      case "export":
        return this.#cx.runtime(operand.name, operand.module);
      case "member":
        return ts.member(this.operand(operand.object), operand.name);
      case "call": {
        const { callee, args } = operand;
        const traits = callee.kind === "member" && callee.name === "with" ? ({ configures: true } as const) : undefined;
        return { kind: "call", callee: this.operand(callee), args: all(args), traits };
      }
      case "list":
        return ts.array(all(operand.elements));
      case "record":
        return ts.object(Object.fromEntries(all(operand.values).map((value, at) => [operand.keys[at], value])));
      case "thunk":
        return ts.thunk(this.operand(operand.value));
      case "template": {
        const { tag, verbatim } = operand;
        // The first member of a row stands for all.
        const isKept = operand.holes.map((hole) => !this.#rowAt(hole) || this.#startsRow(hole));
        const parts = operand.parts.filter((_, at) => isKept[at] ?? true);
        const holes = operand.holes.filter((_, at) => isKept[at]);
        return {
          kind: "template",
          tag: this.operand(tag),
          parts,
          values: all(holes),
          verbatim,
          onlyFills: this.#onlyFills,
        };
      }
      case "if named":
        return this.operand(
          operand.names.some((name) => this.#cx.analysis.mentioned.names.has(name)) ? operand.named : operand.otherwise,
        );
    }
  }

  #rowAt(hole: SqlOperand): TargetRow | undefined {
    return hole.kind === "loan" && hole.loan.fills ? this.#cx.analysis.targetRows.at(hole.loan.expr) : undefined;
  }

  #startsRow(hole: SqlOperand): boolean {
    const place = hole.kind === "loan" ? hole.loan.expr : undefined;
    const first = this.#rowAt(hole)?.columns[0]?.variable;
    return place?.kind === "variable" && this.#cx.analysis.links.resolve(place.variable) === first;
  }

  /** The tag that carries out the checks which are no tests. */
  #withChecks(tag: TsExpr): TsExpr {
    const checks = this.#checks.filter(({ form }) => form !== "test");
    this.#checks = [];
    const form = checks[0]?.form;
    if (typeof form !== "object") return form ? ts.member(tag, "throwing") : tag;
    // Each statement's calls are lowered, as each has findings of its own.
    const actions = Object.fromEntries(checks.map((check) => [check.outcome, lowerAction(this.#cx, check)]));
    return this.#constant(form, "checked", () => ts.method(tag, "whenever", ts.object(actions)));
  }

  #host(use: HostUse, expr: Expr): TsExpr {
    const cx = this.#cx;
    if (use === "number") return lowerOffset(cx, expr);
    const { lifting } = cx.analysis;
    const slot = use === "bounded text" && expr.type.kind === "array" ? lifting.stringAt(expr) : undefined;
    if (use === "address" || (slot && lifting.mayBeFull.has(slot))) return bytesFor(cx, expr);
    const value = lowerValue(cx, expr);
    return (value.type.kind === "integer" ? wrapped(cx, value) : value).ts;
  }

  /** A constant of this module, above the first function that needs it. */
  #constant(key: object, name: string, create: () => TsExpr): TsExpr {
    const { shared, unit, function: fn } = this.#cx;
    const place = this.#place;
    const binding = shared.once(key, name, (declared) => {
      const anchor = fn?.place ?? place;
      const line = anchor.file === unit!.source.file ? anchor.line - 0.5 : 0;
      shared.output.declare(shared.output.ofUnit(unit!), line, [
        { ...ts.constant(declared, create()), place, notes: { before: [""] } },
      ]);
    });
    return ts.name(binding);
  }
}

/** ``tag.word`…` `` or `tag.word.commit()` */
function withLastWord(code: SqlOperand, name: string): SqlOperand {
  if (code.kind === "template") return { ...code, tag: { kind: "member", object: code.tag, name } };
  if (code.kind !== "call" || code.callee.kind !== "member") throw new Error(`this statement cannot take .${name}`);
  return { ...code, callee: { ...code.callee, object: { kind: "member", object: code.callee.object, name } } };
}

/** The call of a check, as a function. */
function lowerAction({ shared, unit }: Context, check: Check): TsExpr {
  const action = effectOf(actionOf(check));
  const lowered = action && lowerValue(new Context(shared, unit), action).ts;
  const call = lowered?.kind === "prefix" ? lowered.operand : lowered;
  if (call?.kind !== "call") throw new Error("a shared action is no call");
  return call.args.length === 0 ? call.callee : ts.thunk(call);
}

function reportSql(cx: Context, { statement: { finding }, place }: StmtOf<"sql">): void {
  cx.report(finding.rule, place, finding.message, finding.details);
}

/** What follows a statement. Of a check that its tag carries out, only the comments are left. */
function lowerChecks(cx: Context, { after, checks }: SqlStatement): TsStmt[] {
  return [
    ...after.flatMap((statement) => lowerStatement(cx, statement)),
    ...checks.flatMap(({ form, guard }) =>
      form === "test" ? lowerStatement(cx, guard) : onlyNotes(commentsIn(guard)),
    ),
  ];
}

export function lowerSql(cx: Context, sql: StmtOf<"sql">): TsStmt[] {
  const { code, waits, ahead } = sql.statement;
  reportSql(cx, sql);
  const lowering = new SqlLowering(cx, sql);
  const call = code && lowering.operand(ahead === "sent" ? withLastWord(code, "ahead") : code);
  const own = call ? [ts.run(lowering.lender.assigning(waits ? ts.awaited(call) : call))] : [];
  return [...own, ...lowerChecks(cx, sql.statement)];
}

/** The loop assigns its targets in its first statement, `[a, b] = item;`, until it is tidied. */
export function lowerRows(cx: Context, { fetch, until, body, absorbed }: StmtOf<"rows">): TsStmt[] {
  for (const sql of [fetch, ...absorbed]) if (sql.kind === "sql") reportSql(cx, sql);
  const lowering = new SqlLowering(cx, fetch, true);
  const subject = lowering.operand(
    withLastWord(fetch.statement.code!, until === "not zero" ? "rowsUntilError" : "rows"),
  );
  const item = ts.local("_");
  const { lender } = lowering;
  const assignment = lender.targets.length > 0 ? [ts.run(lender.assigning(ts.name(item)))] : [];
  const loop = cx.jumps!.breakable("loop", () => ({
    kind: "each",
    async: true,
    item,
    subject,
    body: [...assignment, ...lowerChecks(cx, fetch.statement), ...lowerBody(cx, body)],
  }));
  return withNotes([loop], { before: absorbed.flatMap(commentsIn) });
}

/** The `try` around statements that throw on an error. Its handler is what follows it. */
export function catchFailure(cx: Context, dialect: SqlStatus["dialect"], body: readonly TsStmt[]): TsStmt {
  const caught = ts.local("error");
  const isFailure = ts.binary(ts.name(caught), "instanceof", cx.runtime("StatementFailed", dialect));
  const rethrow: TsStmt = { kind: "throw", value: ts.name(caught) };
  const passOn: TsStmt = { kind: "if", test: ts.prefix("!", isFailure), whenTrue: [rethrow], whenFalse: undefined };
  return { kind: "try", body, caught, handler: [passOn] };
}
