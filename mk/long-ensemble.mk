# Long runs of the ensemble decoder through the model. Their reports go to build/long/.
ENSEMBLE_VECTORS ?= $(wildcard rm/testdata/ensemble/*.csv)
ENSEMBLE_VERIFY = $(LONG_VERIFY) --design ensemble

.PHONY: long-ensemble long-ensemble-63 long-ensemble-63-checked long-ensemble-73 long-ensemble-vectors

long: long-ensemble
long-ensemble: long-ensemble-63 long-ensemble-63-checked long-ensemble-73 long-ensemble-vectors ## Run the long checks of the ensemble decoder

# Takes a report's name, the design's flags, Eb/N0 and a number of frames.
define long_ensemble
$(ENSEMBLE_VERIFY) $(2) --json $(LONG)/$(1)-suite.json
$(ENSEMBLE_VERIFY) $(2) --ebn0 $(3) --frames $(4) --json $(LONG)/$(1).json
@$(call long_expect,$(LONG)/$(1).json,frames,x == $(4))
endef

long-ensemble-63: long-ready ## RM(6,3) ensemble: the suite, and 10 million frames at 4 dB
	$(call long_ensemble,ensemble-63,,4,10000000)

long-ensemble-63-checked: long-ready ## The same with one check
	$(call long_ensemble,ensemble-63-checked,--checks 1,4,10000000)

long-ensemble-73: long-ready ## RM(7,3) ensemble: the suite, and a million frames at 3 dB
	$(call long_ensemble,ensemble-73,-m 7 -r 3,3,1000000)

long-ensemble-vectors: long-ready ## Every row of ENSEMBLE_VECTORS, each file on the design that it names
	scripts/long-vectors.sh $(LONG) ensemble $(ENSEMBLE_VECTORS)
