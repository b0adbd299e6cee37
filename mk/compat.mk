RELEASES ?= $(basename $(notdir $(wildcard internal/fpga/rtl/release/*.zip)))

.PHONY: compat

compat: program ## Build each of RELEASES from git, and run it against today's program both ways
	scripts/setup.sh model
	for commit in $(RELEASES); do GO='$(GO)' scripts/compat.sh $$commit build/compat/$$commit || exit; done
