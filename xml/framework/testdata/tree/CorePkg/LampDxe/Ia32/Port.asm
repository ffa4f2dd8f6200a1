// Port.asm
