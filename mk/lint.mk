SHELL_SCRIPTS = .ci/run $(wildcard scripts/*.sh scripts/*/*.sh)

.PHONY: lint lint-go lint-shell

lint: lint-go lint-shell lint-rtl ## Run every linter

lint-go: setup ## Build and lint the Go code, with USB support and without
	$(GO) build ./...
	GO='$(GO)' scripts/lint-go.sh

lint-shell: setup ## Lint the shell scripts
	shellcheck $(SHELL_SCRIPTS)
