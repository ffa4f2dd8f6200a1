// The platform configuration values (PCDs) of DemoPkg.

#ifndef DEMOPKG_PCD_H_
#define DEMOPKG_PCD_H_

// <<< Use Configuration Wizard in Context Menu >>>

// <h> gDemo

//   <q> a [b] & "c" 'd' ]] GT - to * / / * SHL LT end of configuration section SHR GT e next ?? / \ .
//   <i> gDemo.PcdOn
//   <i> a [b] & "c" 'd' ]] GT - to * / / * SHL LT end of configuration section SHR GT e
//   <i> next ?? / \ .
//   <i> TRUE to on
#define _PCD_VALUE_PcdOn  1
#define _PCD_GET_MODE_BOOL_PcdOn  _PCD_VALUE_PcdOn

//   <o> PcdLevel <1-7>
//   <i> gDemo.PcdLevel
//   <i> Valid: GT 0 AND LT 8
#define _PCD_VALUE_PcdLevel  3
#define _PCD_GET_MODE_8_PcdLevel  _PCD_VALUE_PcdLevel

//   <o> PcdBaud
//     <0x2580=> 0x2580
//     <0x1C200=> 0x1C200
//   <i> gDemo.PcdBaud
#define _PCD_VALUE_PcdBaud  0x2580
#define _PCD_GET_MODE_32_PcdBaud  _PCD_VALUE_PcdBaud

#if (defined (MDE_CPU_X64) || defined (MDE_CPU_AARCH64))
//   <o> PcdSum (X64, AARCH64)
//   <i> gDemo.PcdSum
#define _PCD_VALUE_PcdSum  0xFFFFFFFFFFFFFFFF
#define _PCD_GET_MODE_64_PcdSum  _PCD_VALUE_PcdSum
#endif

#if !defined (_PCD_VALUE_PcdSum)
//   <o> PcdSum
//   <i> gDemo.PcdSum
//   <i> Valid: gDemo.PcdSum LT 9
#define _PCD_VALUE_PcdSum  0x4
#define _PCD_GET_MODE_64_PcdSum  _PCD_VALUE_PcdSum
#endif

//   <s> PcdText
//   <i> gDemo.PcdText
#define _PCD_VALUE_PcdText  L"<a> \"b\" */ ?\?/"
#define _PCD_GET_MODE_PTR_PcdText  _PCD_VALUE_PcdText

//   <a.3 _PCD_VALUE_PcdBytes> PcdBytes <0..255>
//   <i> gDemo.PcdBytes
#define _PCD_VALUE_PcdBytes  {0x34, 0x12, 0x05}

//   <n> PcdTable: only the EDK II build can compute this value
//   <i> gDemo.PcdTable

// </h>

// <h> gOther

//   <q> gOther_PcdOn
//   <i> gOther.PcdOn
#define _PCD_VALUE_gOther_PcdOn  0
#define _PCD_GET_MODE_BOOL_gOther_PcdOn  _PCD_VALUE_gOther_PcdOn

// </h>

// <<< end of configuration section >>>

#endif
