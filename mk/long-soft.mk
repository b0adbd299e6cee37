# Long runs of the soft decoder through the model. Their reports go to build/long/.
SOFT_VECTORS ?= $(wildcard rm/testdata/soft/*.csv)
SOFT_VERIFY = $(LONG_VERIFY) --design soft

.PHONY: long-soft long-soft-63 long-soft-73 long-soft-vectors

long: long-soft
long-soft: long-soft-63 long-soft-73 long-soft-vectors ## Run the long checks of the soft decoder

long-soft-63: long-ready ## RM(6,3) soft: the suite, and 10 million frames at 4 dB
	$(SOFT_VERIFY) --json $(LONG)/soft-63-suite.json
	$(SOFT_VERIFY) --ebn0 4 --frames 1e7 --json $(LONG)/soft-63.json
	@$(call long_expect,$(LONG)/soft-63.json,frames,x == 10000000)

long-soft-73: long-ready ## RM(7,3) soft: the suite, and 500,000 frames at 3 dB
	$(SOFT_VERIFY) -m 7 -r 3 --json $(LONG)/soft-73-suite.json
	$(SOFT_VERIFY) -m 7 -r 3 --ebn0 3 --frames 500000 --json $(LONG)/soft-73.json
	@$(call long_expect,$(LONG)/soft-73.json,frames,x == 500000)

long-soft-vectors: long-ready ## Every row of SOFT_VECTORS, each file on the design that it names
	scripts/long-vectors.sh $(LONG) soft $(SOFT_VECTORS)
