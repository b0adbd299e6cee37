.PHONY: pacing

pacing: ## Measure the paced ensemble decoder on its RTL, into docs/data/
	$(GO) test ./internal/fpga/export -count=1 -timeout 1h -v -run TestMeasurePacing -pacing-data "$(CURDIR)/docs/data"
