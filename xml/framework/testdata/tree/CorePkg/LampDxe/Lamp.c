// Lamp.c
