.PHONY: pacing

pacing: ## Measure the paced ensemble decoder on its RTL, into docs/data/pacing.csv
	$(GO) test ./internal/fpga/export -count=1 -timeout 1h -v -run TestMeasurePacing -pacing-table "$(CURDIR)/docs/data/pacing.csv"
