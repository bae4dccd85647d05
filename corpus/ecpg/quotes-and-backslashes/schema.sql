CREATE TABLE "Note" (id serial PRIMARY KEY, "Text" text);
