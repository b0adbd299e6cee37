.PHONY: soft soft-defaults ensemble-defaults soft-curves

soft: soft-defaults soft-curves ## Measure all the tables and pictures of docs/soft.md again

soft-defaults: ## Measure the soft decoder's default parameters; CODE=8,4 prints them for one code
	$(GO) run ./internal/dev/docgen soft-defaults "$$CODE"

ensemble-defaults: ## Measure the ensemble decoder's default parameters; CODE=9,4 prints them for one code
	$(GO) run ./internal/dev/docgen ensemble-defaults "$$CODE"

soft-curves: ## Redraw docs/images/hard-and-soft.png and the error rates of docs/soft.md
	$(GO) run ./internal/dev/docgen soft-curves
