// Bind.h
