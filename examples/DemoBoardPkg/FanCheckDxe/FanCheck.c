/** @file
  Refuses to go on if the fan stands still on a hot board.

  Copyright (c) 2026, Example Corp.
  SPDX-License-Identifier: BSD-2-Clause-Patent
**/

#include <Library/SensorLib.h>
#include <Protocol/FanControl.h>

EFI_STATUS
EFIAPI
FanCheckEntryPoint (
  IN EFI_HANDLE        ImageHandle,
  IN EFI_SYSTEM_TABLE  *SystemTable
  )
{
  DEMO_FAN_CONTROL_PROTOCOL  *Fan;
  EFI_STATUS                 Status;

  Status = SystemTable->BootServices->LocateProtocol (&gDemoFanControlProtocolGuid, NULL, (VOID **)&Fan);
  if (EFI_ERROR (Status)) {
    return Status;
  }

  return (Fan->Percent == 0 && SensorReadCelsius () > 60) ? EFI_DEVICE_ERROR : EFI_SUCCESS;
}
