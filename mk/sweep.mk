.PHONY: kernels kernels-check sweep-bench sweep-threads sweep-tables

kernels: ## Write the golden decoder's kernels again from their generator
	$(GO) generate ./internal/kernel

# The generator is a module of its own, which `go test ./...` does not reach.
test: kernels-check
kernels-check: ## Check that the kernels are what their generator writes
	$(GO) test -C internal/kernel/gen -count 1 .

SWEEP_BENCH = $(GO) test ./internal/measure/sweep -run '^$$' -benchtime 3x -bench

sweep-bench: ## Measure sweep on one core with each set of kernels, and its memory
	$(SWEEP_BENCH) 'Kernels|Against'
	$(SWEEP_BENCH) Memory

sweep-threads: ## Measure sweep on two threads against one; needs two idle cores
	$(SWEEP_BENCH) Threads

sweep-tables: ## Hold sweep to every figure of the decoders' specifications; make test takes a few
	$(GO) test ./internal/measure/sweep -run ExpectedFigures -count 1 -timeout 1h -v -args -every-figure
