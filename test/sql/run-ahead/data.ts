import { seeded } from "../harness.ts";

export const ROWS = 600;

export const TABLES = {
  customer: "customer_no int, plan_code varchar(6)",
  tariff: "plan_code varchar(6), zone_no int, price int, primary key (plan_code, zone_no)",
  phone_call: "call_no int primary key, customer_no int, zone_no int, seconds int",
  charge: "call_no int primary key, amount int",
  invoice: "invoice_no int primary key, amount numeric(4) check (amount <> 13)",
  item: "invoice_no int references invoice, amount int",
  stock: "group_no int, amount int check (amount >= 0)",
  queue: "entry_no int, seen int",
  journal: "entry serial, call_no int unique, zone_no int",
  audit_line: "call_no int, part int, seconds int, primary key (call_no, part)",
  account: "account_no int primary key, balance numeric(6)",
  bill: "customer_no int, amount int",
  ticket: "ticket_no int primary key, call_no int unique",
  sifted: "call_no int primary key",
};

/** With this, a change has an effect on a later look-up that only the catalog tells of. */
const REPRICING = `create function reprice() returns trigger language plpgsql as $$ begin
    if new.call_no % 90 = 0 then update tariff set price = price + 1; end if;
    return new;
  end $$; create trigger reprice before insert on charge for each row execute function reprice();`;

/** Rows, and files of invoices, with `faults` of each kind at rows that the seed picks. */
export function dataFor(seed: number, faults: number): { schema: string; invoices: [string, string] } {
  const random = seeded(seed);
  const some = (count = faults, limit = ROWS): number[] => Array.from({ length: count }, () => 1 + random(limit));
  const among = (count?: number, limit?: number): string => `any ('{${some(count, limit).join()}}'::int[])`;
  const rarely = (): number => (faults > 0 && random(3) === 0 ? 1 : 0);
  const each = (last: number): string => `from generate_series(1, ${last}) g`;
  const tables = Object.entries(TABLES).map(([name, columns]) => `create table ${name} (${columns})`);
  const schema = `drop schema public cascade; create schema public; ${tables.join("; ")};
    create index on customer (customer_no); create index on stock (group_no); create index on queue (entry_no);
    insert into customer select g, 'P' || g % 7 ${each(400)} where g % 17 <> 0;
    insert into customer select g, 'P1' ${each(400)} where g = ${among(faults, 400)};
    insert into tariff select 'P' || g % 7, g / 7, nullif(g, ${1 + random(60)}) from generate_series(0, 69) g;
    insert into phone_call select g, g * ${31 + 2 * random(50)} % 400, g * 7 % 10, nullif(g % 11, 5) ${each(ROWS)};
    update phone_call set zone_no = 99 where call_no = ${among()};
    insert into charge select g, 0 ${each(ROWS)} where g = ${among()};
    insert into stock select g - 1, 1 ${each(500)} where not g = ${among(faults * 20, 500)};
    insert into stock select g, 1 ${each(500)} where g = ${among()};
    update stock set amount = 2147483647 where group_no = ${among(rarely(), 500)};
    insert into queue select g + ${ROWS * rarely()}, 0 ${each(ROWS)} where not g = ${among()};
    insert into queue select g, 0 ${each(ROWS)} where g = ${among()};
    insert into queue select g, 0 ${each(ROWS)};
    insert into journal (call_no) select g ${each(ROWS)} where g = ${among()};
    insert into audit_line select g, 0, 0 ${each(ROWS)} where g = ${among(rarely() * 2)};
    insert into account select g, 0 ${each(ROWS)} where not g = ${among()};
    update account set balance = 999999 where account_no = ${among(rarely())};
    create sequence tickets increment ${1 + random(3)} cache ${1 + 19 * random(2)};
    insert into ticket select -g, g ${each(ROWS)} where g = ${among()};
    insert into sifted select g ${each(ROWS)} where g = ${among()};
    ${seed % 2 ? "" : REPRICING}
    analyze`;
  const invoicesFrom = (first: number): string => {
    const [repeated, orphans, refused, tooLarge] = [some(), some(), some(), some(rarely())];
    const lines = Array.from({ length: ROWS }, (_, row) => {
      const id = first + (repeated.includes(row) ? row - 1 : row);
      const amount = refused.includes(row) ? 13 : tooLarge.includes(row) ? 12345 : 20 + random(900);
      return `${id},${orphans.includes(row) ? id + 2 : id},${amount}\n`;
    });
    return lines.join("");
  };
  return { schema, invoices: [invoicesFrom(1), invoicesFrom(1001)] };
}
