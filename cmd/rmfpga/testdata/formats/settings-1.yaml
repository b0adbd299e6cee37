schema: 1
design: fast
m: 4
r: 2
tie: smallest
share: true
timeout: 10m
verify:
  frames: 300
  weight: 1
  seed: 7
  json: from-settings.json
decode:
  format: csv
sweep:
  p: [0.01, 0.05]
  errors: 10
  format: csv
