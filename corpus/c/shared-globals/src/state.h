struct { int read, rejected; } counters;
char last_error[24];
