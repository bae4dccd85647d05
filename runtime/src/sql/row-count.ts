import type { Ptr } from "../memory/pointer.ts";
import type { Struct, StructType } from "../memory/struct.ts";

export interface Counting {
  /** `sqlerrd[2]`: the rows that the last statement changed or fetched. */
  readonly rowCount: number;
}

/** Gives a type of `sqlca` a name for its count of rows. */
export function withRowCount<Area extends Struct & { sqlerrd: Pick<Ptr<number>, "get"> }, Init>(
  type: StructType<Area, Init>,
): StructType<Area & Counting, Init> {
  Object.defineProperty(type.View.prototype, "rowCount", {
    get(this: Area): number {
      return this.sqlerrd.get(2);
    },
  });
  return type as StructType<Struct, Init> as StructType<Area & Counting, Init>;
}
