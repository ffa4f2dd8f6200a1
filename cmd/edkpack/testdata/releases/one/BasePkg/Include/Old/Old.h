#define OLD
