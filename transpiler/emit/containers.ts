import type { ClassFacts } from "../ir/cpp.ts";
import type { CRecord, CType } from "../ir/types.ts";
import * as ts from "../print/build.ts";
import type { TsExpr, TsType } from "../print/tree.ts";
import type { Context } from "./context.ts";
import { annotationOf } from "./types.ts";

type Native = NonNullable<ClassFacts["native"]>;
type Contents = NonNullable<ClassFacts["contents"]>;

const nativeOf = (type: CType): Native | undefined =>
  type.kind === "pointer" && type.target.kind === "record" ? type.target.record.class?.native : undefined;

const contentsOfPlain = (cx: Context, record: CRecord): Contents | undefined =>
  cx.analysis.lifting.isPlain(record) ? record.class?.contents : undefined;

/** For one of the runtime's containers and iterators, or a C++ container that is no more than that. */
export function containerAnnotation(cx: Context, record: CRecord): TsType | undefined {
  const contents = contentsOfPlain(cx, record);
  const native = contents ? nativeOf(contents.type) : record.class?.native;
  const args = native?.args.map((type) => annotationOf(cx, type)) ?? [];
  if (native?.name === "Array") return { kind: "list", element: args[0]! };
  return native && ts.named(cx.shared.output.runtime("internal", native.name), ...args);
}

function emptyContainer(cx: Context, { type, less }: Contents): TsExpr {
  const { name, args } = nativeOf(type)!;
  if (name === "Array") return ts.array([]);
  const typeArgs = args.map((own) => annotationOf(cx, own));
  const given = less ? [ts.name(cx.shared.bindingOf(less))] : [];
  return ts.prefix("new", { kind: "call", callee: cx.runtime(name, "internal"), typeArgs, args: given });
}

function describing(cx: Context, callee: TsExpr, contents: Contents): TsExpr {
  const typeArgs = [annotationOf(cx, contents.type)];
  return { kind: "call", callee, typeArgs, args: [ts.thunk(emptyContainer(cx, contents))] };
}

export function containerShape(cx: Context, record: CRecord): TsExpr | undefined {
  const contents = contentsOfPlain(cx, record);
  return contents && describing(cx, cx.runtime("shape"), contents);
}

/** The descriptor of the one member of a container that lies in bytes. */
export function heldContents(cx: Context, { class: facts }: CRecord): TsExpr | undefined {
  return facts?.contents && describing(cx, cx.runtime("held", "internal"), facts.contents);
}
