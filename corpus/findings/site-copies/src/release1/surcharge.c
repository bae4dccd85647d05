int surcharge(void) { return 12; }
