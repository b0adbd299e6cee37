package main

import (
	"fmt"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/pass"
	"github.com/mmcloughlin/avo/printer"
	"github.com/mmcloughlin/avo/reg"
)

// An isa is one of the two vector extensions. Of AVX-512 the kernels need the foundation and BW.
type isa struct {
	name      string
	bytes     int
	registers int
}

var (
	avx2   = isa{name: "avx2", bytes: 32, registers: 16}
	avx512 = isa{name: "avx512", bytes: 64, registers: 32}
)

func (v isa) cover(c *circuit) cover {
	if v == avx512 {
		return ternaryCover(c)
	}
	return binaryCover(c)
}

func (v isa) register(index int) reg.VecPhysical {
	size := reg.S256
	if v == avx512 {
		size = reg.S512
	}
	return reg.Vector.Lookup(reg.Index(index), size).(reg.VecPhysical)
}

func (v isa) move(ctx *build.Context, from, to operand.Op) {
	if v == avx512 {
		ctx.VMOVDQU64(from, to)
	} else {
		ctx.VMOVDQU(from, to)
	}
}

func (v isa) constant(ctx *build.Context, table truthTable, out operand.Op) {
	switch {
	case table == alwaysZero:
		v.binary(ctx, xorTable, out, out, out)
	case v == avx512:
		ctx.VPTERNLOGQ(operand.U8(alwaysOne), out, out, out)
	default:
		ctx.VPCMPEQD(out, out, out)
	}
}

func (v isa) binary(ctx *build.Context, table truthTable, a, b, out operand.Op) {
	if v == avx512 {
		map[truthTable]func(...operand.Op){
			andTable: ctx.VPANDQ, orTable: ctx.VPORQ, xorTable: ctx.VPXORQ, clearTable: ctx.VPANDNQ,
		}[table](a, b, out)
		return
	}
	map[truthTable]func(a, b, out operand.Op){
		andTable: ctx.VPAND, orTable: ctx.VPOR, xorTable: ctx.VPXOR, clearTable: ctx.VPANDN,
	}[table](a, b, out)
}

var (
	pointerRegisters = []reg.GPPhysical{reg.RDI, reg.RSI, reg.RBX, reg.RDX}
	countRegister    = reg.RCX
	offsetRegister   = reg.RAX
	spillRegister    = reg.R8
)

// A function is a kernel on its way into assembly.
type function struct {
	*build.Context
	program
	isa        isa
	parameters []*parameter
}

func (f *function) pointer(p *parameter) reg.GPPhysical {
	return pointerRegisters[slices.Index(f.parameters, p)]
}

// address returns a place's memory operand, which is good until the next call.
func (f *function) address(at place) operand.Mem {
	if len(at.lookups()) == 0 {
		return operand.Mem{Base: f.pointer(at.base), Disp: at.index * f.isa.bytes}
	}
	accumulate := f.MOVL
	for _, lookup := range at.lookups() {
		accumulate(operand.Mem{Base: f.pointer(lookup), Disp: 4 * at.index}, offsetRegister.As32())
		accumulate = f.ADDL
	}
	return operand.Mem{Base: f.pointer(at.base), Index: offsetRegister, Scale: 8}
}

func (f *function) spillSlot(slot int) operand.Mem {
	return operand.Mem{Base: spillRegister, Disp: slot * f.isa.bytes}
}

// emitBody emits one iteration and returns the number of spill slots it needs.
func (v isa) emitBody(ctx *build.Context, k kernel) int {
	f := &function{Context: ctx, program: lower(k.circuit, v.cover(k.circuit)), isa: v, parameters: k.parameters}
	registers := registerFile{function: f, holds: slices.Repeat([]int{vacant}, v.registers)}
	for at, s := range f.steps {
		registers.now = at
		registers.emit(s)
	}
	for _, p := range k.parameters {
		size := v.bytes
		if p.isTable {
			size = 4
		}
		if p.step > 0 {
			ctx.ADDQ(operand.U32(p.step*size), f.pointer(p))
		}
	}
	return len(registers.slots)
}

func (v isa) emitKernel(ctx *build.Context, k kernel) {
	ctx.Function(v.name + k.name)
	ctx.SignatureExpr("func" + k.signature())
	for i, p := range k.parameters {
		ctx.Load(ctx.Param(p.name).Base(), pointerRegisters[i])
	}
	ctx.Load(ctx.Param("count"), countRegister)

	rehearsal := build.NewContext()
	rehearsal.Function(k.name)
	if slots := v.emitBody(rehearsal, k); slots > 0 {
		// Go aligns the stack to 8 bytes only.
		ctx.LEAQ(ctx.AllocLocal((slots+1)*v.bytes).Offset(v.bytes-1), spillRegister)
		ctx.ANDQ(operand.I8(-v.bytes), spillRegister)
	}
	ctx.Label("loop")
	v.emitBody(ctx, k)
	ctx.DECQ(countRegister)
	ctx.JG(operand.LabelRef("loop"))
	ctx.VZEROUPPER()
	ctx.RET()
}

// assembly returns the kernels in Go's assembly language.
func (v isa) assembly() ([]byte, error) {
	ctx := build.NewContext()
	ctx.ConstraintExpr(assemblyConstraint)
	with := (*circuit).fullAdder
	if v == avx512 {
		with = (*circuit).inPlaceAdder
	}
	for _, k := range allKernels(with) {
		v.emitKernel(ctx, k)
	}
	v.emitLoopKernels(ctx)
	file, err := ctx.Result()
	if err != nil {
		return nil, err
	}
	if err := pass.Compile.Execute(file); err != nil {
		return nil, err
	}
	return printer.NewGoAsm(printer.Config{Name: generatorName}).Print(file)
}

func (v isa) declarations(kernels []kernel) string {
	text := setLiteral(v.name, v.bytes/8, fmt.Sprintf("Soft: &%sSoft, Ensemble: &%[1]sEnsemble, Draw: %[1]sDraw", v.name), kernels)
	for _, k := range kernels {
		text += fmt.Sprintf("\n//go:noescape\nfunc %s%s%s\n", v.name, k.name, k.signature())
	}
	return text + v.loopDeclarations()
}
