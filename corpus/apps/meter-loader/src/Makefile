PROCFLAGS = sqlcheck=semantics include=.
OBJECTS = loader.o ora.o control.o meters.o store.o exchange.o usage.o estimate.o report.o feed.o rejects.o

loader: $(OBJECTS)
	$(CC) -o $@ $(OBJECTS) -lclntsh

.SUFFIXES: .pc
.pc.c:
	proc $(PROCFLAGS) iname=$<
