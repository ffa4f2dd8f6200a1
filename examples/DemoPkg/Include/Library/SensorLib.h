/** @file
  Reads the temperature of the board.

  Copyright (c) 2026, Example Corp.
  SPDX-License-Identifier: BSD-2-Clause-Patent
**/

#pragma once

/**
  @return The temperature in degrees Celsius.
**/
UINT8
EFIAPI
SensorReadCelsius (
  VOID
  );
