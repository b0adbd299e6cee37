# USB support needs cgo, libusb and gousb, so it is built only where they are present.
# `make USB=no` leaves it out. The script runs with each recipe, and so sees what `setup` installed.
USB ?= auto
ifneq ($(USB),no)
GO_FLAGS = $(shell GO='$(GO)' scripts/usb-flags.sh)
endif

.PHONY: cross

cross: ## Check that Windows and arm64 still build
	CGO_ENABLED=0 GOOS=windows GOARCH=amd64 $(GO) build -o build/cross/rmfpga-windows-amd64.exe ./cmd/rmfpga
	CGO_ENABLED=0 GOOS=linux GOARCH=arm64 $(GO) build -o build/cross/rmfpga-linux-arm64 ./cmd/rmfpga
