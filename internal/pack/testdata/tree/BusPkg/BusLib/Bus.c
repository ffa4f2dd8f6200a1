void Base(void) {}
