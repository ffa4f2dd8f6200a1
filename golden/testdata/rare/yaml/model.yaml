formatVersion: 1
name: RarePkg
guid: "80FE59C8-7036-5750-A0F1-765C8BA079AA"
version: "2.0.1-beta"
date: "2026-01-02T03:04:05Z"
packages:
  - path: RarePkg/RarePkg.dec
    name: RarePkg
    guid: "0B1E7A44-92C5-4D13-8F60-7C2A5E9D3B01"
    version: "2.0.1-beta"
    guidSpelling: "0b1e7a44-92c5-4d13-8f60-7c2a5e9d3b01"
    syntax: "0x0001001B"
    abstract:
      - text: A package that uses the rarer features, saved untidily.
      - lang: en-US
        text: Rare features
      - lang: fr-FR
        text: |-
          Café "rare"
          c:\n
    description:
      - text: |-
          Its text holds <angle brackets>, & signs, "quotes" and */ too.
            This line is indented.
    copyright:
      - text: Copyright (c) 2026, Example Corp.
    license:
      - text: "SPDX-License-Identifier: MIT"
    strings:
      path: RarePkg.uni
      languages:
        - lang: en-US
          text: English
        - lang: fr-FR
          text: "Français"
      others:
        - name: STR_UNRELATED
          texts:
            - lang: en-US
              text: Named by nothing
    defines:
      - name: INC
        value: Include
        macro: true
    extensions:
      - userId: Example
        identifier: "Notes & more"
        text: "  # kept as written\n  colour = <blue>"
    layout:
      newline: lf
      sections:
        - kind: Defines
          keys:
            - name: DEC_SPECIFICATION
            - name: PACKAGE_NAME
            - name: PACKAGE_UNI_FILE
            - name: PACKAGE_GUID
            - name: PACKAGE_VERSION
              comments:
                beside: "# not a decimal"
            - name: DEFINE INC
        - kind: Includes
        - kind: Includes
          private: true
        - kind: LibraryClasses
          archs:
            - IA32
            - X64
        - kind: Guids
        - kind: Protocols
        - kind: Error
          qualifier: gRareSpaceGuid
        - kind: Pcds
          access:
            - FeaturePcd
        - kind: Pcds
          archs:
            - IA32
          access:
            - FixedPcd
        - kind: Pcds
          archs:
            - X64
          access:
            - PatchPcd
        - kind: Pcds
          access:
            - PcdEx
        - kind: UserExtensions
    includes:
      - macros:
          - INC
        path: Include
      - private: true
        comments:
          beside: "# only for our own modules"
        path: Private
    libraryClasses:
      - archs:
          - IA32
          - X64
        macros:
          - INC
        name: CountLib
        header: Include/Library/CountLib.h
        help:
          - text: |-
              Counts things,
              and says so.
    guids:
      - comments:
          above:
            - "  #"
            - "  # Token spaces"
            - "  #"
        name: gRareSpaceGuid
        value: "0B1E7A44-92C5-4D13-8F60-7C2A5E9D3B02"
      - moduleTypes:
          - PEIM
          - DXE_DRIVER
        comments:
          beside: "# both phases"
        name: gRareHobGuid
        value: "0B1E7A44-92C5-4D13-8F60-7C2A5E9D3B03"
    protocols:
      - name: gRareProtocolGuid
        value: "0B1E7A44-92C5-4D13-8F60-7C2A5E9D3B04"
    pcds:
      - tokenSpace: gRareSpaceGuid
        name: PcdOn
        access:
          - FeaturePcd
        default: "FALSE"
        type: BOOLEAN
        token: "1"
      - archs:
          - IA32
        tokenSpace: gRareSpaceGuid
        name: PcdWidth
        access:
          - FixedPcd
        default: "(0x10 | 0x00)"
        type: UINT8
        token: "0x2"
        prompt:
          - text: Width
          - lang: fr-FR
            text: Largeur
        help:
          - text: The width of the bus.
        checks:
          - kind: ValidList
            rule: "8, 16"
            error: "0x80000001"
          - kind: Expression
            rule: "gRareSpaceGuid.PcdWidth < 32 || gRareSpaceGuid.PcdOn"
            error: "0x80000002"
      - archs:
          - X64
        tokenSpace: gRareSpaceGuid
        name: PcdWidth
        access:
          - PatchPcd
        default: "(0x10 | 0x00)"
        type: UINT8
        token: "0x2"
        prompt:
          - text: Width
          - lang: fr-FR
            text: Largeur
        help:
          - text: The width of the bus.
        checks:
          - kind: ValidList
            rule: "8, 16"
            error: "0x80000001"
          - kind: Expression
            rule: "gRareSpaceGuid.PcdWidth < 32 || gRareSpaceGuid.PcdOn"
            error: "0x80000002"
      - comments:
          beside: "# say \"hi\""
        tokenSpace: gRareSpaceGuid
        name: PcdTag
        access:
          - PcdEx
        default: "\"a|b #1\""
        type: VOID*
        token: "0x3"
      - tokenSpace: gRareSpaceGuid
        name: PcdPins
        access:
          - PcdEx
        default: "{0x0}"
        type: "RARE_PIN[]"
        token: "0x4"
        structure:
          headers:
            - Library/CountLib.h
          packages:
            - RarePkg/RarePkg.dec
          comments:
            - "      # The type lives here."
        members:
          - selector: "[0].Speed"
            value: "9"
            comments:
              beside: "# the fastest"
      - tokenSpace: gRareSpaceGuid
        name: PcdTable
        access:
          - PcdEx
        default: |-
          {CODE({
                { 1, 2 },  // first
                { 3, 4 }
            })}
        type: VOID*
        token: "0x5"
    errors:
      - tokenSpace: gRareSpaceGuid
        number: "0x80000001"
        message:
          - text: Not one of the allowed values.
      - tokenSpace: gRareSpaceGuid
        number: "0x80000002"
        message:
          - text: Too large.
          - lang: fr-FR
            text: Trop grand.
    modules:
      - path: RarePkg/Built/Built.inf
        name: Built
        guid: "0B1E7A44-92C5-4D13-8F60-7C2A5E9D3B11"
        version: "1.0"
        syntax: "0x00010017"
        abstract:
          - text: An as-built module.
        binaryAbout:
          abstract:
            - text: The driver, built for X64.
          copyright:
            - text: Copyright (c) 2026, Example Corp.
          license:
            - text: Use it as you like.
        layout:
          newline: crlf
          sections:
            - kind: Defines
              keys:
                - name: INF_VERSION
                - name: BASE_NAME
                - name: FILE_GUID
                - name: MODULE_TYPE
                - name: VERSION_STRING
            - kind: Packages
              archs:
                - X64
            - kind: Binaries
              archs:
                - X64
            - kind: Binaries
              qualifier: AARCH64
            - kind: Pcds
              archs:
                - X64
              access:
                - PatchPcd
            - kind: LibraryClasses
              archs:
                - X64
            - kind: BuildOptions
              archs:
                - X64
        type: DXE_DRIVER
        binaries:
          - archs:
              - X64
            type: PE32
            path: Built.efi
            target: RELEASE
          - archs:
              - X64
            featureFlag: gRareSpaceGuid.PcdOn
            type: RAW
            path: Table.bin
            target: "*"
          - archs:
              - X64
            type: SUBTYPE_GUID
            path: Table.bin
            subtype: gRareHobGuid
          - qualifier: AARCH64
            type: LIB
            path: Built.lib
            target: "*"
            family: GCC
            tag: GCC5
        dependencies:
          - archs:
              - X64
            path: RarePkg/RarePkg.dec
            guid: "0B1E7A44-92C5-4D13-8F60-7C2A5E9D3B01"
            guidSpelling: "0b1e7a44-92c5-4d13-8f60-7c2a5e9d3b01"
        pcds:
          - archs:
              - X64
            tokenSpace: gRareSpaceGuid
            name: PcdWidth
            access: PatchPcd
            default: "0x08"
            offset: "0x1234"
            built:
              tokenSpace: "0B1E7A44-92C5-4D13-8F60-7C2A5E9D3B02"
              token: "0x2"
              type: UINT8
        instances:
          - archs:
              - X64
            path: RarePkg/Driver/Driver.inf
            guid: "0B1E7A44-92C5-4D13-8F60-7C2A5E9D3B10"
            version: "1.0"
            guidSpelling: "0b1e7a44-92c5-4d13-8f60-7c2a5e9d3b10"
        buildFlags:
          - archs:
              - X64
            text: "GCC:RELEASE_GCC5_X64_CC_FLAGS = -Os"
      - path: RarePkg/Driver/Driver.inf
        name: RareDriver
        guid: "0B1E7A44-92C5-4D13-8F60-7C2A5E9D3B10"
        version: "1.0"
        guidSpelling: "0b1e7a44-92c5-4d13-8f60-7c2a5e9d3b10"
        syntax: "0x00010017"
        abstract:
          - text: A driver that is a library too.
        defines:
          - name: BASE_NAME
            value: Draft
          - name: PCI_VENDOR_ID
            value: "0x1234"
          - name: FLAGS
            value: "-DRARE"
            macro: true
        extensions:
          - userId: TianoCore
            identifier: ExtraFiles
            text: "  Extra.uni"
        unknownSections:
          - name: nmake
            text: "  IMAGE_ENTRY_POINT = Start"
        layout:
          newline: lf
          title: Driver.inf
          sections:
            - kind: Defines
              keys:
                - name: INF_VERSION
                - name: BASE_NAME
                - name: BASE_NAME
                  comments:
                    beside: "# the later one counts"
                - name: FILE_GUID
                - name: MODULE_TYPE
                - name: VERSION_STRING
                - name: PI_SPECIFICATION_VERSION
                - name: SPEC RARE_SPEC
                - name: PCI_VENDOR_ID
                - name: LIBRARY_CLASS
                - name: ENTRY_POINT
                - name: DEFINE FLAGS
            - kind: Defines
              archs:
                - AARCH64
              keys:
                - name: CONSTRUCTOR
            - kind: Sources
              comments:
                above:
                  - ""
                  - "# /* A block comment"
                  - "#    over two lines */"
            - kind: Sources
              archs:
                - X64
              macros:
                - archs:
                    - X64
                  name: DIR
                  value: X64
                  macro: true
            - kind: Sources
              first: Last.c
            - kind: Packages
            - kind: LibraryClasses
              moduleTypes:
                - DXE_DRIVER
            - kind: Guids
            - kind: Protocols
            - kind: Pcds
              archs:
                - IA32
              access:
                - FixedPcd
            - kind: Depex
            - kind: BuildOptions
            - kind: Unknown
            - kind: UserExtensions
            - kind: Event
            - kind: Hob
              archs:
                - X64
        type: DXE_DRIVER
        piRevision: "0x00010046"
        specifications:
          - name: RARE_SPEC
            version: "0x2"
        provides:
          - moduleTypes:
              - DXE_DRIVER
              - UEFI_DRIVER
            name: CountLib
        externs:
          - kind: ENTRY_POINT
            name: Start
          - archs:
              - AARCH64
            kind: CONSTRUCTOR
            name: ArmSetUp
        sources:
          - path: My File.c
          - path: "../Private/Shared.c"
            family: GCC
          - featureFlag: gRareSpaceGuid.PcdOn
            path: D+E.c
          - archs:
              - X64
            macros:
              - DIR
            path: X64/Fast.nasm
          - archs:
              - X64
            path: "$(NOT_DEFINED_HERE)/Late.c"
          - path: Last.c
        dependencies:
          - path: RarePkg/RarePkg.dec
            guid: "0B1E7A44-92C5-4D13-8F60-7C2A5E9D3B01"
            guidSpelling: "0b1e7a44-92c5-4d13-8f60-7c2a5e9d3b01"
        libraryClasses:
          - moduleTypes:
              - DXE_DRIVER
            featureFlag: NOT gRareSpaceGuid.PcdOn
            name: CountLib
        guids:
          - name: gRareHobGuid
            usages:
              - kind: SOMETIMES_CONSUMES
                type: Variable
                variable: "L\"Rare#1\""
                help:
                  - text: read at start
              - kind: PRODUCES
                type: HOB
          - name: gRareSpaceGuid
            usages:
              - help:
                  - text: only a remark
        protocols:
          - name: gRareProtocolGuid
            usages:
              - kind: TO_START
                notify: true
        pcds:
          - archs:
              - IA32
            tokenSpace: gRareSpaceGuid
            name: PcdWidth
            access: FixedPcd
            default: "8"
            usages:
              - kind: CONSUMES
              - kind: SOMETIMES_PRODUCES
        depexes:
          - comments:
              above:
                - "  # wait for it"
              beside: "# first"
            expression: |-
              gRareProtocolGuid AND
              TRUE
            lines:
              - {}
        buildOptions:
          - macros:
              - FLAGS
            family: GCC
            key: "*_*_*_CC_FLAGS"
            flags: "-DRARE -DNAME=\"a # b\""
          - family: MSFT
            key: "*_*_*_CC_FLAGS"
            replace: true
            flags: "/W4"
        events:
          - comments:
              above:
                - "# # Polls the pins."
            name: EVENT_TYPE_PERIODIC_TIMER
            usages:
              - kind: CONSUMES
        hobs:
          - archs:
              - X64
            name: UNDEFINED
            usages:
              - kind: SOMETIMES_CONSUMES
                help:
                  - text: CPU
