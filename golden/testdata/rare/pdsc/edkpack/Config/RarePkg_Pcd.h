// The platform configuration values (PCDs) of RarePkg.

#ifndef RAREPKG_PCD_H_
#define RAREPKG_PCD_H_

// <<< Use Configuration Wizard in Context Menu >>>

// <h> gRareSpaceGuid

//   <q> PcdOn
//   <i> gRareSpaceGuid.PcdOn
#define _PCD_VALUE_PcdOn  0
#define _PCD_GET_MODE_BOOL_PcdOn  _PCD_VALUE_PcdOn

#if (defined (MDE_CPU_IA32))
//   <o> Width (IA32)
//     <0x8=> 0x8
//     <0x10=> 0x10
//   <i> gRareSpaceGuid.PcdWidth
//   <i> The width of the bus.
//   <i> Valid: gRareSpaceGuid.PcdWidth LT 32 || gRareSpaceGuid.PcdOn
#define _PCD_VALUE_PcdWidth  0x10
#define _PCD_GET_MODE_8_PcdWidth  _PCD_VALUE_PcdWidth
#endif

#if (defined (MDE_CPU_X64)) && !defined (_PCD_VALUE_PcdWidth)
//   <o> Width (X64)
//     <0x8=> 0x8
//     <0x10=> 0x10
//   <i> gRareSpaceGuid.PcdWidth
//   <i> The width of the bus.
//   <i> Valid: gRareSpaceGuid.PcdWidth LT 32 || gRareSpaceGuid.PcdOn
#define _PCD_VALUE_PcdWidth  0x10
#define _PCD_GET_MODE_8_PcdWidth  _PCD_VALUE_PcdWidth
#endif

//   <s> PcdTag
//   <i> gRareSpaceGuid.PcdTag
#define _PCD_VALUE_PcdTag  "a|b #1"
#define _PCD_GET_MODE_PTR_PcdTag  _PCD_VALUE_PcdTag

//   <n> PcdPins: only the EDK II build can compute this value
//   <i> gRareSpaceGuid.PcdPins

//   <n> PcdTable: only the EDK II build can compute this value
//   <i> gRareSpaceGuid.PcdTable

// </h>

// <<< end of configuration section >>>

#endif
