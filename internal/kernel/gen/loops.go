package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
)

// A loopKernel is described as loops over vectors, where a hard kernel is a Boolean circuit.
type loopKernel struct {
	name, parameters string
	emit             func(writer)
}

// loopKernels lists the kernels by the prefix of their names.
var loopKernels = []struct {
	prefix  string
	kernels []loopKernel
}{{"Soft", softKernels}, {"Ensemble", ensembleKernels}, {"", []loopKernel{drawKernel}}}

func (v isa) emitLoopKernels(ctx *build.Context) {
	for _, family := range loopKernels {
		for _, k := range family.kernels {
			ctx.Function(v.name + family.prefix + k.name)
			ctx.SignatureExpr("func(" + k.parameters + ")")
			k.emit(writer{ctx, v})
			ctx.VZEROUPPER()
			ctx.RET()
		}
	}
}

func (v isa) loopDeclarations() string {
	fields, functions := map[string]string{}, ""
	for _, family := range loopKernels {
		for _, k := range family.kernels {
			name := v.name + family.prefix + k.name
			fields[family.prefix] += fmt.Sprintf("%s: %s,\n", k.name, name)
			functions += fmt.Sprintf("\n//go:noescape\nfunc %s(%s)\n", name, k.parameters)
		}
	}
	return fmt.Sprintf("\nvar %sSoft = Soft[int16]{\nWidth: %d,\n%s}\n", v.name, v.bytes/numberBytes, fields["Soft"]) +
		fmt.Sprintf("\nvar %sEnsemble = Ensemble[int16]{\nWidth: %d,\nSoft: &%[1]sSoft,\n%[3]s}\n", v.name, v.bytes, fields["Ensemble"]) +
		functions
}
