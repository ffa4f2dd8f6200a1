// LampLib.c
