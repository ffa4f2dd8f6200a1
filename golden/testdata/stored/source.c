Driver/My File.c
