;
; Reads the pulse counter of the fan.
;
; Copyright (c) 2026, Example Corp.
; SPDX-License-Identifier: BSD-2-Clause-Patent
;

    SECTION .text

global ASM_PFX(ReadTachometer)
ASM_PFX(ReadTachometer):
    mov     dx, 0x0A20
    in      ax, dx
    ret
