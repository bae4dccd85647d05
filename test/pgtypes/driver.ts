import {
  char,
  type CString,
  cstr,
  double,
  int,
  long,
  NULL,
  ptr,
  short,
  textOf,
  uchar,
  distance,
} from "../../runtime/src/index.ts";
import * as informix from "../../runtime/src/informix/index.ts";
import { errno } from "../../runtime/src/libc/errno.ts";
import * as pg from "../../runtime/src/pgtypes/index.ts";

const UNTOUCHED = 7777;

/** One answer of driver.c, made with the runtime instead. */
class Answer {
  printed = "";
  readonly out = char.array(4096);
  readonly end = ptr(char).cell();

  print(...values: unknown[]): void {
    this.printed += `${values.join(" ")}|`;
  }

  call<T>(call: () => T): T {
    errno.value = UNTOUCHED;
    const result = call();
    this.print(typeof result === "object" ? Number(result !== NULL) : result, errno.value);
    return result;
  }

  text(text: CString): void {
    this.print(text === NULL ? "NULL" : textOf(text).replaceAll("\n", "~"));
  }

  show(n: pg.numeric | pg.decimal): void {
    this.print(n.weight, n.rscale, n.dscale, n.sign, Array.from({ length: n.ndigits }, (_, i) => n.digits[i]).join(""));
  }

  showEnd(text: string): void {
    this.print(this.end.value === NULL ? -1 : distance(this.end.value, cstr(text)));
  }

  operand(text: string): pg.numeric {
    let n = pg.PGTYPESnumeric_new();
    if (text[0] === "i") this.call(() => pg.PGTYPESnumeric_from_long(BigInt(text.slice(1)), n));
    else if (text[0] === "d") this.call(() => pg.PGTYPESnumeric_from_double(Number(text.slice(1)), n));
    else n = pg.PGTYPESnumeric_from_asc(text, NULL);
    this.show(n);
    return n;
  }

  decimalOperand(text: string): pg.decimal {
    const d = pg.PGTYPESdecimal_new();
    if (text[0] === "i") this.call(() => informix.deccvlong(BigInt(text.slice(1)), d));
    else if (text[0] === "j") this.call(() => informix.deccvint(Number(text.slice(1)), d));
    else if (text[0] === "d") this.call(() => informix.deccvdbl(Number(text.slice(1)), d));
    else this.call(() => informix.deccvasc(text, 34, d));
    this.show(d);
    return d;
  }

  numbers([name, first = "", second = "", third = "", fourth = ""]: readonly string[]): void {
    const [i, l, d] = [int.cell(7), long.cell(7n), double.cell(7)];
    if (name === "numeric") {
      const n = this.call(() => pg.PGTYPESnumeric_from_asc(first, this.end));
      const small = pg.PGTYPESdecimal_new();
      this.showEnd(first);
      if (n === NULL) return;
      this.show(n);
      this.text(pg.PGTYPESnumeric_to_asc(n, Number(second)));
      this.call(() => pg.PGTYPESnumeric_to_int(n, i));
      this.call(() => pg.PGTYPESnumeric_to_long(n, l));
      this.call(() => pg.PGTYPESnumeric_to_double(n, d));
      this.call(() => pg.PGTYPESnumeric_to_decimal(n, small));
      this.show(small);
    } else if (name === "arithmetic") {
      const operations = [pg.PGTYPESnumeric_add, pg.PGTYPESnumeric_sub, pg.PGTYPESnumeric_mul, pg.PGTYPESnumeric_div];
      const [a, b] = [this.operand(first), this.operand(second)];
      this.call(() => pg.PGTYPESnumeric_cmp(a, b));
      for (const step of third) {
        this.call(() => operations[Number(step)]!(a, b, a));
        this.show(a);
        this.text(pg.PGTYPESnumeric_to_asc(a, -1));
      }
    } else if (name === "decimal") {
      const [a, b, result] = [this.decimalOperand(first), this.decimalOperand(second), pg.PGTYPESdecimal_new()];
      this.call(() => informix.deccmp(a, b));
      for (const operation of [informix.decadd, informix.decsub, informix.decmul, informix.decdiv]) {
        informix.deccopy(b, result);
        this.call(() => operation(a, b, result));
        this.show(result);
      }
      this.call(() => informix.dectoasc(a, this.out, Number(third), Number(fourth)));
      this.call(() => informix.dectoint(a, i));
      this.call(() => informix.dectolong(a, l));
      this.call(() => informix.dectodbl(a, d));
    } else return;
    this.print(i.value, l.value);
    this.print(Number.isNaN(d.value) ? "NaN" : long.read(d.$block, d.$at));
  }

  times([name, first = "", second = "", third = ""]: readonly string[]): void {
    const value = long.cell(7n);
    const span = pg.interval.create({ time: 7n, month: 7n });
    if (name === "moment") {
      value.value = this.call(() => pg.PGTYPESdate_from_asc(first, this.end));
      this.showEnd(first);
      this.text(pg.PGTYPESdate_to_asc(value.value));
      value.value = this.call(() => pg.PGTYPEStimestamp_from_asc(first, NULL));
      this.text(pg.PGTYPEStimestamp_to_asc(value.value));
      this.call(() => informix.dtcvasc(first, value));
    } else if (name === "date") {
      const [date, mdy, small] = [BigInt(first), int.array(3), short.array(3)];
      pg.PGTYPESdate_julmdy(date, mdy);
      informix.rjulmdy(date, small);
      this.print(mdy[0], mdy[1], mdy[2], small[2], informix.rdayofweek(date));
      this.call(() => informix.rdatestr(date, this.out));
      this.text(this.out);
      this.out.$block.bytes.fill(0);
      this.call(() => informix.rfmtdate(date, second, this.out));
    } else if (name === "mdy") {
      pg.PGTYPESdate_mdyjul(int.array(3, [first, second, third].map(Number)), value);
    } else if (name === "read-date") {
      this.call(() => pg.PGTYPESdate_defmt_asc(value, second, first));
      this.call(() => informix.rdefmtdate(value, second, first));
      this.call(() => informix.rstrdate(first, value));
    } else if (name === "write-timestamp") {
      this.call(() => pg.PGTYPEStimestamp_fmt_asc(long.cell(BigInt(first)), this.out, Number(third), second));
      this.call(() => pg.PGTYPESdate_from_timestamp(BigInt(first)));
    } else if (name === "read-timestamp") {
      this.call(() => pg.PGTYPEStimestamp_defmt_asc(first, second, value));
    } else if (name === "interval") {
      const parsed = this.call(() => pg.PGTYPESinterval_from_asc(first, this.end));
      this.showEnd(first);
      if (parsed !== NULL) pg.PGTYPESinterval_copy(parsed, span);
      this.call(() => informix.intoasc(span, this.out));
    } else if (name === "shift") {
      const [later, earlier] = [long.cell(BigInt(first)), long.cell(BigInt(first))];
      [span.time, span.month] = [BigInt(second), BigInt(third)];
      this.text(pg.PGTYPESinterval_to_asc(span));
      this.call(() => pg.PGTYPEStimestamp_add_interval(later, span, value));
      this.text(pg.PGTYPEStimestamp_to_asc(value.value));
      this.call(() => pg.PGTYPEStimestamp_sub_interval(earlier, span, value));
      this.call(() => pg.PGTYPEStimestamp_sub(later, earlier, span));
    } else return;
    this.print(value.value, span.time, span.month);
  }

  others([name, first = "", second = ""]: readonly string[]): void {
    if (name === "long") this.call(() => informix.rfmtlong(BigInt(first), second, this.out));
    else if (name === "characters") {
      this.call(() => informix.byleng(first, Number(second)));
      informix.ldchar(first, Number(second), this.out);
      informix.rupshift(this.out);
    } else if (name === "null") {
      const variable = uchar.array(64, Array<number>(64).fill(Number(second)));
      this.call(() => informix.risnull(Number(first), variable));
      this.call(() => informix.rsetnull(Number(first), variable));
      this.call(() => informix.risnull(Number(first), variable));
      this.printed += variable.$block.bytes.toString("hex", variable.$at, variable.$at + 64);
    }
  }
}

export function answerTo(request: readonly string[]): string {
  const answer = new Answer();
  answer.numbers(request);
  answer.times(request);
  answer.others(request);
  answer.text(answer.out);
  return answer.printed;
}
