// Table.c
