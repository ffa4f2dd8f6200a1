/** @file
  Reads a memory-mapped temperature sensor.

  Copyright (c) 2026, Example Corp.
  SPDX-License-Identifier: BSD-2-Clause-Patent
**/

#include <Library/SensorLib.h>

UINT8
EFIAPI
SensorReadCelsius (
  VOID
  )
{
  return *(volatile UINT8 *)(UINTN)PcdGet64 (PcdSensorAddress);
}
