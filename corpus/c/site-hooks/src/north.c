int tax_percent(void) { return 21; }
