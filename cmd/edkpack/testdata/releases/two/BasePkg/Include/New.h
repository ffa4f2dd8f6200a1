#define NEW
