invoice: invoice.o north.o
	$(CC) -o invoice invoice.o north.o
