CREATE TABLE fund (id integer PRIMARY KEY, balance integer);
CREATE TABLE card (fund_id integer REFERENCES fund DEFERRABLE INITIALLY DEFERRED);
INSERT INTO fund VALUES (1, 100);
CREATE FUNCTION withdraw(amount integer) RETURNS integer LANGUAGE plpgsql AS $$
DECLARE rest integer;
BEGIN
  UPDATE fund SET balance = balance - amount RETURNING balance INTO rest;
  IF rest < 0 THEN RAISE EXCEPTION 'short by %', -rest USING ERRCODE = 'B0001'; END IF;
  IF rest < 50 THEN RAISE WARNING 'only % left', rest; END IF;
  RETURN rest;
END $$;
CREATE PROCEDURE reset_fund(n integer) LANGUAGE sql AS 'UPDATE fund SET balance = n * 2';
