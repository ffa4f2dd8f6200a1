# Format 1, with every key of the header.
format: 1
name: Café drivers
baseName: CafeDrivers
guid: f837f6f4-0000-4fa6-ac82-9ffb71e2ccd0
version: 1.10
vendor: Example Corp.
abstract: Drivers = [fun]
description: |
  First line
  second = line
copyright: Copyright (c) 2026, Example Corp.
license: BSD-2-Clause-Patent
read-only: true
repackage: false
tools:
  - name: Signing
    abstract: Signs images
    files:
      - {path: Tools\sign.sh, os: GenericNix, executable: true}
      - Tools/My Sign.bat|OS=GenericWin|Executable=false
miscellaneous:
  name: Papers
  files: [License.txt]
