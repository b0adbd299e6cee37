// Package rtllint holds the RTL to Verilator's lint, slang and Verible, which stand in for the
// vendors' tools. Its tests have the build tag lint: run `make lint-rtl`.
package rtllint
