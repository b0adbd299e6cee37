FUZZ_TIME ?= 2m

.PHONY: link link-fuzz

link: ## Test the link with the larger codes; measure RM(6,3) over a simulated UART and a socket
	scripts/setup.sh model
	$(GO) test ./host -v -timeout 30m -run 'FillsTheLine|AwkwardSizes' -bench Stream -long

link-fuzz: ## Fuzz the packet decoder and the identity parser, each for FUZZ_TIME
	$(GO) test ./internal/link -run '^$$' -fuzz FuzzScanner -fuzztime $(FUZZ_TIME)
	$(GO) test ./internal/link -run '^$$' -fuzz FuzzIdentity -fuzztime $(FUZZ_TIME)
