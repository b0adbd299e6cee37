FUZZ_TIME ?= 2m

.PHONY: link link-fuzz

link: ## Measure RM(6,3) through a simulated UART and through the model's socket
	scripts/setup.sh model
	$(GO) test ./host -v -timeout 30m -run FillsTheLine -bench Stream -long

link-fuzz: ## Fuzz the packet decoder and the identity parser, each for FUZZ_TIME
	$(GO) test ./internal/link -run '^$$' -fuzz FuzzScanner -fuzztime $(FUZZ_TIME)
	$(GO) test ./internal/link -run '^$$' -fuzz FuzzIdentity -fuzztime $(FUZZ_TIME)
