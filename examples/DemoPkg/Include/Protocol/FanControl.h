/** @file
  The protocol through which other drivers learn the speed of the fan.

  Copyright (c) 2026, Example Corp.
  SPDX-License-Identifier: BSD-2-Clause-Patent
**/

#pragma once

typedef struct {
  UINT8    Percent;
} DEMO_FAN_CONTROL_PROTOCOL;

extern EFI_GUID  gDemoFanControlProtocolGuid;
