Driver/D+E.c
