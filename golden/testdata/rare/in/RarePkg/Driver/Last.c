Driver/Last.c
