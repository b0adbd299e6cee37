.PHONY: lint-rtl format-rtl

RTL_LINT = RMFPGA_TEST_ALL=1 $(GO) test -tags lint -count 1 -timeout 20m ./internal/dev/rtltest

lint-rtl: setup ## Check every design, board top and bench with Verilator, slang and Verible, and Python with ruff and mypy
	$(RTL_LINT) -run TestLint

format-rtl: setup ## Format rtl/ with Verible
	$(RTL_LINT) -run TestLintFormat -rewrite
