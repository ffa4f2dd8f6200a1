/** @file
  Sounds the speaker.

  Copyright (c) 2026, Example Corp.
  SPDX-License-Identifier: BSD-2-Clause-Patent
**/

#pragma once

typedef struct {
  EFI_STATUS (EFIAPI *Beep)(IN UINT32 Hertz, IN UINT32 Milliseconds);
} OLD_BEEP_PROTOCOL;

extern EFI_GUID  gOldBeepProtocolGuid;
