struct rate { int percent; };
int reduced(struct rate *r) { return r->reduced_percent; }
int standard(void) { return standard_rate; }
