CREATE TABLE photo (path text, votes integer);
COPY photo FROM stdin;
a;b.jpg	3
c.jpg	\N
\.
