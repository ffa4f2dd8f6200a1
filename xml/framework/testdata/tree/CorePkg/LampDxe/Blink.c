// Blink.c
