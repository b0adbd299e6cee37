SHELL_SCRIPTS = .ci/run $(wildcard scripts/*.sh scripts/*/*.sh)

.PHONY: lint lint-go lint-shell

lint: lint-go lint-shell lint-rtl ## Run every linter

lint-go: setup ## Build and lint the Go code, with USB support and without
	$(GO) build ./...
	GO='$(GO)' GOFLAGS='$(GO_FLAGS)' scripts/golangci-lint.sh run $(if $(GO_FLAGS),--build-tags usb) ./...
	GO='$(GO)' scripts/golangci-lint.sh run ./internal/port/...
	cd internal/kernel/gen && GO='$(GO)' $(CURDIR)/scripts/golangci-lint.sh run ./...

lint-shell: setup ## Lint the shell scripts
	shellcheck $(SHELL_SCRIPTS)
