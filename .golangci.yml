version: "2"
linters:
  default: standard
  enable:
    - copyloopvar
    - errorlint
    - gocritic
    - gocognit
    - misspell
    - modernize
    - nilerr
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    gocognit:
      min-complexity: 30
  exclusions:
    presets:
      - std-error-handling
    rules:
      # These add a diagnostic to a list, and return it only to take a remedy.
      - linters: [errcheck]
        text: '\.([eE]rrorf|[wW]arnf|fault|faultOf)` is not checked'
formatters:
  enable:
    - gofmt
