.PHONY: figures

# `make figures ONLY=ulx3s` runs only the commands that match a regular expression.
figures: export FIGURES_ONLY = $(value ONLY)
figures: program ## Measure what docs/figures.md lacks on this RTL, and rewrite its tables
	scripts/setup.sh model synth
	$(GO) run ./internal/dev/docgen figures "$$FIGURES_ONLY"
