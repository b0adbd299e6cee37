version: "2"
run:
  build-tags: [lint]
linters:
  default: standard
  enable: [errorlint, misspell, nilerr, unconvert, unparam]
  settings:
    misspell:
      mode: restricted
  exclusions:
    rules:
      # What is deprecated stays supported, so tests go on calling it.
      - {path: _test\.go, text: SA1019}
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
