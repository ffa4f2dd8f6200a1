// LampPei.c
