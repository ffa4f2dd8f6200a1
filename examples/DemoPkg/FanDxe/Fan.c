/** @file
  Sets the speed of the fan from the temperature.

  Copyright (c) 2026, Example Corp.
  SPDX-License-Identifier: BSD-2-Clause-Patent
**/

#include <Library/SensorLib.h>
#include <Protocol/FanControl.h>

STATIC DEMO_FAN_CONTROL_PROTOCOL  mFan;

EFI_STATUS
EFIAPI
FanEntryPoint (
  IN EFI_HANDLE        ImageHandle,
  IN EFI_SYSTEM_TABLE  *SystemTable
  )
{
  mFan.Percent = (UINT8)MIN (100, 100 * SensorReadCelsius () / PcdGet8 (PcdFullSpeedCelsius));
  if (mFan.Percent < 30) {
    mFan.Percent = FeaturePcdGet (PcdFanMayStop) ? 0 : 30;
  }

  return SystemTable->BootServices->InstallProtocolInterface (
                                      &ImageHandle,
                                      &gDemoFanControlProtocolGuid,
                                      EFI_NATIVE_INTERFACE,
                                      &mFan
                                      );
}
