CREATE TABLE code_list (list text, code text, label text, PRIMARY KEY (list, code));
CREATE TABLE sale (id integer PRIMARY KEY, area char(1), rep text, sold date, product integer, quantity smallint, price numeric(8,2), rebate real, export boolean, note text);
CREATE TABLE stored_report (name text PRIMARY KEY, definition text);
CREATE TABLE report_run (id serial PRIMARY KEY, name text, row_count integer, pages integer, problem text);
INSERT INTO code_list VALUES ('area', 'N', 'North'), ('area', 'S', 'South'), ('product', '0', 'Rope'), ('product', '1', 'Shackle, "D"'), ('product', '2', 'Anchor');
INSERT INTO sale SELECT n, (ARRAY['N', 'S', 'W'])[n % 3 + 1], (ARRAY['ames', 'bell'])[n % 2 + 1], date '2013-01-03' + n * 4, n % 4, n * 7 % 11 - 2, 3.35 * (n % 4 + 1) ^ 3,
  nullif(n % 5, 0) * 0.025, n % 6 = 0, CASE n WHEN 4 THEN 'left at the harbour office, to be collected' WHEN 9 THEN 'uncharacteristically late' END FROM generate_series(1, 26) n;
INSERT INTO stored_report VALUES ('by-area', $$title Sales by area and representative
page 18
param from 2013-01-01
param to 2013-12-31
query SELECT * FROM sale WHERE sold BETWEEN $1 AND $2
query ORDER BY area, rep, sold
eject nvl(name('area', area), 'Area ' & area)
break upper(rep)
column Who; upper(part(rep, 1, 1)) & part(rep, 2, 9); XXXXXXXXXX; once
column Day; part(sold, 9, 2) & '/' & part(sold, 6, 2) & (export ? '*' : ''); XXXXXX
column Qty; quantity; ZZ9-; sum
column Each; price; ZZ9.99; max
column Net; round(quantity * price * (1 - nvl(rebate, 0)), 2); *,**9.99-; sum
column Off; rebate * 100; Z9.9%; avg
column Note; note; XXXXXXXXXXXXXX; wrap
$$), ('grid', $$title Units by product and month
style crosstab
query SELECT product, to_char(sold, 'MM') AS mm, quantity FROM sale
column Product; nvl(name('product', product), product); XXXXXXXXXXXX
column Month; mm; XX
column Units; quantity; ZZ9; sum
$$), ('returns', $$style csv
output returns.csv
query SELECT id, product, quantity, price, rebate FROM sale ORDER BY id
where quantity <= 0
column Sale; id; 9
column Product; name('product', product); X
column Refund, net; -quantity * price / 1.2; 9
column Rebate; rebate; 9
$$);
