void Base(void);
