#define USER
