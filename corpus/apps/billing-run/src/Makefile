CFLAGS = -O2 -Iinclude -DCOUNTRY_CODE=\"44\"
OBJECTS = billrun.o tariffs.o rating.o charges.o ledger.o invoice.o calendar.o money.o trace.o

billrun: $(OBJECTS)
	$(CC) -o $@ $(OBJECTS) -lecpg -lm

%.c: %.pgc
	ecpg -Iinclude $<
