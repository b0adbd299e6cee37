PREFIX ?= /usr/local
DESTDIR ?=
# The design that dist-check verifies; empty means the default, RM(6,3).
CHECK_DESIGN ?= -m 4 -r 2

.PHONY: install uninstall dist dist-check

install uninstall: export PREFIX := $(PREFIX)
install uninstall: export DESTDIR := $(DESTDIR)

# sudo often takes Go off the PATH. Then the program that `make` built is installed.
install: $(if $(shell command -v $(GO)),build) ## Install rmfpga and its C library below DESTDIR and PREFIX (/usr/local)
	scripts/dist/install.sh bin/rmfpga

uninstall: ## Remove what install put there
	scripts/dist/install.sh --remove

dist: build ## Write archives for Linux and Windows, a .deb and a wheel in dist/
	scripts/setup.sh dist
	GO='$(GO)' NATIVE_FLAGS='$(GO_FLAGS)' scripts/dist/dist.sh $(VERSION_FLAGS)

dist-check: ## Install HEAD from a clone and from its .deb, and verify as a plain user (needs root)
	scripts/setup.sh model
	scripts/dist/check.sh $(CHECK_DESIGN)
