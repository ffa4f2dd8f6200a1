# A model as a script makes it: with no layout, and its entries in no useful order.
formatVersion: 1
packages:
  - path: BarePkg/BarePkg.dec
    name: BarePkg
    guid: 52C0E7A1-3B9D-4F64-8A15-C7D2E90B6F38
    version: "2.10"
    abstract: [{text: "Made by a script."}]
    copyright: [{text: "Copyright (c) 2026, Example Corp."}]
    license: [{text: "SPDX-License-Identifier: MIT"}]
    includes:
      - {path: Include/X64, archs: [X64]}
      - {path: Include}
      - {path: Private, private: true}
    libraryClasses:
      - {name: PumpLib, header: Include/Library/PumpLib.h, help: [{text: Runs the pump.}]}
    guids:
      - {name: gBareTokenSpaceGuid, value: 0D4E8B27-61FA-4C93-B750-2A9E3C18D5F6}
    protocols:
      - {name: gPumpProtocolGuid, value: E7193A5C-84D0-4B2F-96E1-5F0C7B24A8D3, help: [{text: Starts and stops the pump.}]}
      - {name: gValveProtocolGuid, value: 9B62F0D4-2C7E-4A81-A3F9-D1850E6C47B2}
    pcds:
      - {tokenSpace: gBareTokenSpaceGuid, name: PcdRate, access: [FixedPcd, PatchPcd], default: "10", type: UINT8, token: "0x1", prompt: [{text: Litres a minute}]}
      - {tokenSpace: gBareTokenSpaceGuid, name: PcdPrime, access: [FeaturePcd], default: "TRUE", type: BOOLEAN, token: "0x2"}
      - {tokenSpace: gBareTokenSpaceGuid, name: PcdLabel, access: [FixedPcd, PatchPcd], default: 'L"#1"', type: "VOID*", token: "0x3"}
    modules:
      - path: BarePkg/PumpDxe/PumpDxe.inf
        name: PumpDxe
        guid: 37A8D1E6-F52B-4096-BC4D-68E3A07F219C
        version: "1.0"
        type: DXE_DRIVER
        sources:
          - {path: Pump.c}
          - {path: X64/Port.nasm, archs: [X64]}
          - {path: Intrinsics.c, family: MSFT}
        dependencies:
          - {guid: 52C0E7A1-3B9D-4F64-8A15-C7D2E90B6F38}
        libraryClasses:
          - {name: PumpLib}
        protocols:
          - {name: gPumpProtocolGuid, usages: [{kind: PRODUCES}]}
          - {name: gValveProtocolGuid, usages: [{kind: SOMETIMES_CONSUMES}]}
