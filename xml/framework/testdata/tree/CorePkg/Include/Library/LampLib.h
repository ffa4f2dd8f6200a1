// LampLib.h
