PROCFLAGS = MODE=ANSI SQLCHECK=SYNTAX

lookup: lookup.pc
	proc $(PROCFLAGS) iname=lookup.pc
	$(CC) -o lookup lookup.c -lclntsh
