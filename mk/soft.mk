.PHONY: soft-defaults ensemble-defaults

soft-defaults: ## Measure the soft decoder's default parameters; CODE=8,4 prints them for one code
	$(GO) run ./internal/dev/docgen soft-defaults "$$CODE"

ensemble-defaults: ## Measure the ensemble decoder's default parameters; CODE=9,4 prints them for one code
	$(GO) run ./internal/dev/docgen ensemble-defaults "$$CODE"
