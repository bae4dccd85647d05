int surcharge(void) { int months = 12; return months; }
