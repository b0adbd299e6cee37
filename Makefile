.DEFAULT_GOAL := build
GO ?= go
# Flags for every go command; mk/usb.mk adds USB support where libusb is present.
GO_FLAGS :=

include $(wildcard mk/*.mk)

.PHONY: build program setup verify test test-short help

build: program library ## Build bin/rmfpga, and the C library beside it

program:
	$(GO) build $(GO_FLAGS) -o bin/rmfpga ./cmd/rmfpga

setup: ## Install what the tests need
	scripts/setup.sh model synth usb test

verify: program ## Check the RM(6,3) RTL against the golden decoder
	scripts/setup.sh model
	bin/rmfpga verify

# Every bench compiles the same Verilator library, which ccache does only once. `make lint` runs vet.
test: setup ## Run the tests, and list any that were skipped
	RMFPGA_TEST_ALL=1 OBJCACHE=ccache GO='$(GO)' scripts/go-test.sh $(GO_FLAGS) $(TEST_FLAGS) -vet=off -timeout 45m ./...

test-short: ## Run the tests that need only Go and take moments
	$(GO) test -short ./...

help: ## List the targets
	@grep -hE '^[a-z0-9-]+:.*## ' $(MAKEFILE_LIST) | sed -E 's/:.*## /\t/' | sort | expand -t 20
