version: "2"
run:
  allow-parallel-runners: true
linters:
  default: standard
  enable:
    - copyloopvar
    - depguard
    - errorlint
    - gocritic
    - gocyclo
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
  settings:
    gocyclo:
      min-complexity: 22
    depguard:
      rules:
        engine:
          files: ["**/engine/**"]
          deny:
            - { pkg: github.com/greyhaul/greyhaul/importer, desc: the engine knows no files }
            - { pkg: github.com/greyhaul/greyhaul/exporter, desc: the engine knows no files }
            - { pkg: github.com/xuri/excelize, desc: the engine knows no spreadsheets }
            - { pkg: github.com/nats-io, desc: the engine uses no network }
        importer:
          files: ["**/importer/**"]
          deny:
            - { pkg: github.com/greyhaul/greyhaul/exporter, desc: importer and exporter meet only in the command }
        exporter:
          files: ["**/exporter/**"]
          deny:
            - { pkg: github.com/greyhaul/greyhaul/importer, desc: importer and exporter meet only in the command }
  exclusions:
    presets: [std-error-handling]
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
