formatVersion: 1
name: Demo
guid: "0A0A0A0A-0000-4000-8000-000000000001"
version: "1.10"
vendor: Example Corp.
date: "2026-01-31T12:00:00Z"
readOnly: false
packages:
  - path: DemoPkg/DemoPkg.dec
    name: DemoPkg
    guid: "0A0A0A0A-0000-4000-8000-000000000002"
    version: "0.1"
    guidSpelling: "0a0a0a0a-0000-4000-8000-000000000002"
    syntax: "0x0001001B"
    abstract:
      - text: "<a> & \"b\" 'c' */ # d: e"
      - lang: fr-FR
        text: "Démo \u001b[31m"
    description:
      - text: |-
          First line.

            - indented: <&>
          ---
          Last */
    copyright:
      - text: Copyright (c) 2026, Example Corp.
    license:
      - text: "SPDX-License-Identifier: BSD-2-Clause-Patent"
    layout:
      newline: lf
      sections:
        - kind: Defines
          keys:
            - name: PACKAGE_NAME
              comments:
                beside: "# yes"
    includes:
      - path: Include
      - archs:
          - X64
        private: true
        path: Private
    libraryClasses:
      - name: DemoLib
        header: Include/Library/DemoLib.h
    guids:
      - name: gDemoTokenSpaceGuid
        value: "0A0A0A0A-0000-4000-8000-000000000003"
    protocols:
      - comments:
          above:
            - ""
            - "  # null"
        name: gDemoProtocolGuid
        value: "0A0A0A0A-0000-4000-8000-000000000004"
    pcds:
      - tokenSpace: gDemoTokenSpaceGuid
        name: PcdSize
        access:
          - FixedPcd
          - PatchPcd
        default: "0x10"
        type: UINT32
        token: "0x1"
        prompt:
          - text: "No"
        checks:
          - kind: ValidRange
            rule: "1 - 32"
            error: "0x80000001"
      - tokenSpace: gDemoTokenSpaceGuid
        name: PcdDir
        access:
          - Pcd
        default: "L\"tmp\\\\\""
        type: VOID*
        token: "2"
    modules:
      - path: DemoPkg/Driver/Driver.inf
        name: Driver
        guid: "0A0A0A0A-0000-4000-8000-000000000005"
        version: "1.0"
        type: DXE_DRIVER
        externs:
          - kind: ENTRY_POINT
            name: DriverEntry
        sources:
          - path: My File.c
          - archs:
              - X64
            featureFlag: "TRUE"
            path: X64/Io.nasm
        dependencies:
          - path: DemoPkg/DemoPkg.dec
        libraryClasses:
          - name: DemoLib
        protocols:
          - name: gDemoProtocolGuid
            usages:
              - kind: CONSUMES
                notify: true
        pcds:
          - tokenSpace: gDemoTokenSpaceGuid
            name: PcdSize
            access: Pcd
        depexes:
          - expression: |-
              gDemoProtocolGuid AND
              TRUE
            lines:
              - {}
