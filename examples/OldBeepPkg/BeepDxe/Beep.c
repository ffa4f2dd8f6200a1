/** @file
  Drives the speaker. The Framework build generates the entry point that
  installs the driver binding.

  Copyright (c) 2026, Example Corp.
  SPDX-License-Identifier: BSD-2-Clause-Patent
**/

#include <Protocol/Beep.h>

EFI_DRIVER_BINDING_PROTOCOL  gBeepDriverBinding;
