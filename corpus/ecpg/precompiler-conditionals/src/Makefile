ECPGFLAGS = -DWITH_VAT

price: price.c
	$(CC) -o price price.c -lecpg
price.c: price.pgc
	ecpg $(ECPGFLAGS) price.pgc
