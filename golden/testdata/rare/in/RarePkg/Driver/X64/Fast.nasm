Driver/X64/Fast.nasm
