int dos;
/* never finished
