# Runs through the model that are too slow for `make test`. Their reports go to build/long/.
LONG := build/long
LONG_VERIFY = bin/rmfpga verify --failures $(LONG)/failures.csv

.PHONY: long long-ready long-designs long-benches long-fast long-paper long-exhaustive long-folded long-host

long: long-designs long-benches long-fast long-paper long-exhaustive long-folded long-host ## Run every long check of the model

long-ready: program
	scripts/setup.sh model
	mkdir -p $(LONG)

# Takes a JSON report, one of its keys, and a condition on that key's value x.
define long_expect
awk -F '[:,]' '$$1 ~ /"$(2)"/ && !found++ { x = $$2 + 0 } END { print "$(2):", x; exit !(found && $(3)) }' $(1)
endef

LONG_TEST = RMFPGA_TEST_ALL=1 RMFPGA_TEST_LONG=1 OBJCACHE=ccache $(GO) test -v -count 1 -timeout 4h

long-designs: setup ## The suite on every kind of design, of which make test takes a few
	$(LONG_TEST) ./cmd/rmfpga -run DesignsMatch

long-benches: setup ## The benches, proofs and netlists on more and larger designs than make test takes
	$(LONG_TEST) ./internal/dev/rtltest ./internal/fpga/synth

long-fast: long-ready ## RM(6,3) fast: a million frames, frames a cycle and latency
	$(LONG_VERIFY) --frames 1000000 --json $(LONG)/fast.json
	bin/rmfpga bench --p 0.00675 --json $(LONG)/fast-bench.json
	@$(call long_expect,$(LONG)/fast-bench.json,frames_per_cycle,x >= 0.98)
	@$(call long_expect,$(LONG)/fast-bench.json,latency_cycles,x <= 24)

long-paper: long-ready ## RM(6,3) paper: the suite, 20,000 frames, and 10 cycles an iteration
	$(LONG_VERIFY) --design paper --json $(LONG)/paper-suite.json
	$(LONG_VERIFY) --design paper --frames 20000 --json $(LONG)/paper.json
	bin/rmfpga bench --design paper --p 0.00675 --clock-mhz 80 --json $(LONG)/paper-bench.json
	@$(call long_expect,$(LONG)/paper-bench.json,cycles_per_pass,x == 10)

long-exhaustive: long-ready ## RM(6,3) fast: one word from each of its 4,194,304 cosets
	$(LONG_VERIFY) --exhaustive --json $(LONG)/exhaustive.json

# Each is m-r-lanes.
LONG_FOLDED := 7-3-2 6-3-1 6-3-4 6-3-8 7-2-0 7-2-4

long-folded: $(foreach tie,smallest first,$(LONG_FOLDED:%=long-folded-%-$(tie))) ## Folded designs and RM(7,2), both tie rules

long_field = $(word $(1),$(subst -, ,$*))
long_design = -m $(call long_field,1) -r $(call long_field,2) --lanes $(call long_field,3) --tie $(call long_field,4)

long-folded-%: long-ready
	$(LONG_VERIFY) $(long_design) --json $(LONG)/folded-$*-suite.json
	$(LONG_VERIFY) $(long_design) --frames 2000 --json $(LONG)/folded-$*.json

long-host: long-ready ## Speed and peak memory of verify and decode, at ten times the length too
	$(GO) test $(GO_FLAGS) -run '^$$' -bench 'Command' -benchtime 1x -timeout 30m ./cmd/rmfpga
