package main

import (
	"crypto/sha256"
	"fmt"

	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
)

// fingerprints identifies what goes into each job, by its command: its parameters, and the logic that
// its top uses. So an edit to one decoder leaves the others' figures fresh.
func fingerprints(tree *rtl.Tree) map[string]string {
	byCommand := map[string]string{}
	for _, j := range jobs() {
		sources, _ := tree.Sources(j.design, j.top) // The checkout's RTL makes every design.
		byCommand[j.command] = fmt.Sprintf("%.8x", sha256.Sum256(fmt.Append(nil, j.parameters, sources.Fingerprint())))
	}
	return byCommand
}
