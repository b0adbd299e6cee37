.PHONY: paper curves

paper: ## Reproduce the paper's figures and throughput in docs/decoder.md
	scripts/setup.sh model
	$(GO) run ./internal/dev/docgen paper

curves: ## Measure the error rates that the manual gives, and redraw their tables and pictures
	$(GO) run ./internal/dev/docgen curves
