package kernel_test

import (
	"reflect"
	"unsafe"
)

// An address has the number of a slice in its high half and a byte offset in its low half, so an
// access outside any argument or the stack frame panics.
const segmentShift = 32

type machine struct {
	limbs     int
	next      int
	greater   bool
	general   [17]int64
	vectors   [32][8]uint64
	segments  [][]byte
	arguments []int64
}

func (r *routine) run(limbs int, arguments []reflect.Value) {
	// Go aligns the stack to 8 bytes only, so start the frame off any wider boundary.
	const frameStart = 8
	m := machine{limbs: limbs, segments: [][]byte{make([]byte, frameStart+r.frameBytes)}}
	m.general[stackPointer] = frameStart
	for _, argument := range arguments {
		if argument.Kind() == reflect.Int {
			m.arguments = append(m.arguments, argument.Int())
			continue
		}
		m.arguments = append(m.arguments, int64(len(m.segments))<<segmentShift, int64(argument.Len()), int64(argument.Cap()))
		size := argument.Len() * int(argument.Type().Elem().Size())
		m.segments = append(m.segments, unsafe.Slice((*byte)(argument.UnsafePointer()), size))
	}
	for m.next < len(r.instructions) {
		current := &r.instructions[m.next]
		m.next++
		current.execute(&m, &current.operands)
	}
}

func (m *machine) address(o *operand) int64 {
	return o.constant + m.general[o.register] + o.scale*m.general[o.index]
}

func (m *machine) memory(o *operand, bytes int) unsafe.Pointer {
	address := m.address(o)
	return unsafe.Pointer(&m.segments[address>>segmentShift][uint32(address):][:bytes][0])
}

// integer reads a constant, a register or an argument.
func (m *machine) integer(o *operand) int64 {
	if o.register == framePointer {
		return m.arguments[o.constant/8]
	}
	return m.address(o)
}

func (m *machine) offset(o *operand) int64 { return int64(*(*uint32)(m.memory(o, 4))) }

func (m *machine) vector(o *operand) []uint64 {
	if !o.isMemory {
		return m.vectors[o.register][:m.limbs]
	}
	return unsafe.Slice((*uint64)(m.memory(o, 8*m.limbs)), m.limbs)
}

func (m *machine) numbers(o *operand) []int16 {
	return unsafe.Slice((*int16)(unsafe.Pointer(&m.vector(o)[0])), 4*m.limbs)
}

// instructionSet follows Go's operand order, which is the reverse of Intel's.
var instructionSet = map[string]func(*machine, *operands){
	"MOVQ":   func(m *machine, o *operands) { m.general[o[1].register] = m.integer(&o[0]) },
	"ADDQ":   func(m *machine, o *operands) { m.general[o[1].register] += m.integer(&o[0]) },
	"ANDQ":   func(m *machine, o *operands) { m.general[o[1].register] &= m.integer(&o[0]) },
	"IMUL3Q": func(m *machine, o *operands) { m.general[o[2].register] = o[0].constant * m.integer(&o[1]) },
	"LEAQ":   func(m *machine, o *operands) { m.general[o[1].register] = m.address(&o[0]) },
	"MOVL":   func(m *machine, o *operands) { m.general[o[1].register] = m.offset(&o[0]) },
	"ADDL": func(m *machine, o *operands) {
		m.general[o[1].register] = int64(uint32(m.general[o[1].register] + m.offset(&o[0])))
	},
	"DECQ": func(m *machine, o *operands) {
		m.general[o[0].register]--
		m.greater = m.general[o[0].register] > 0
	},
	"JG": func(m *machine, o *operands) {
		if m.greater {
			m.next = int(o[0].constant)
		}
	},
	"VZEROUPPER": nothing, "RET": nothing,

	"VMOVDQU": move, "VMOVDQU64": move, "VPTERNLOGQ": ternary,
	"VPAND": and, "VPANDQ": and, "VPANDN": andNot, "VPANDNQ": andNot, "VPOR": or, "VPORQ": or, "VPXOR": xor, "VPXORQ": xor,
	// The generator only compares a register with itself.
	"VPCMPEQD": bitwise(func(_, _ uint64) uint64 { return ^uint64(0) }),

	"VPADDW":     arithmetic(func(a, b int16) int16 { return a + b }),
	"VPSUBW":     arithmetic(func(a, b int16) int16 { return a - b }),
	"VPMULLW":    arithmetic(func(a, b int16) int16 { return a * b }),
	"VPMINSW":    arithmetic(func(a, b int16) int16 { return min(a, b) }),
	"VPMAXSW":    arithmetic(func(a, b int16) int16 { return max(a, b) }),
	"VPSRAW":     shift(func(a int16, by int64) int16 { return a >> by }),
	"VPSLLW":     shift(func(a int16, by int64) int16 { return a << by }),
	"VPUNPCKLWD": interleave(0), "VPUNPCKHWD": interleave(4),
	"VPABSW": func(m *machine, o *operands) {
		out := m.numbers(&o[1])
		for i, a := range m.numbers(&o[0]) {
			out[i] = max(a, -a)
		}
	},
}

var (
	and    = bitwise(func(a, b uint64) uint64 { return a & b })
	andNot = bitwise(func(a, b uint64) uint64 { return ^a & b })
	or     = bitwise(func(a, b uint64) uint64 { return a | b })
	xor    = bitwise(func(a, b uint64) uint64 { return a ^ b })
)

func nothing(*machine, *operands) {}

func move(m *machine, o *operands) { copy(m.vector(&o[1]), m.vector(&o[0])) }

func bitwise(op func(a, b uint64) uint64) func(*machine, *operands) {
	return func(m *machine, o *operands) {
		second, out := m.vector(&o[0]), m.vector(&o[2])
		for i, first := range m.vector(&o[1]) {
			out[i] = op(first, second[i])
		}
	}
}

func arithmetic(op func(a, b int16) int16) func(*machine, *operands) {
	return func(m *machine, o *operands) {
		second, out := m.numbers(&o[0]), m.numbers(&o[2])
		for i, first := range m.numbers(&o[1]) {
			out[i] = op(first, second[i])
		}
	}
}

func shift(op func(a int16, by int64) int16) func(*machine, *operands) {
	return func(m *machine, o *operands) {
		out := m.numbers(&o[2])
		for i, a := range m.numbers(&o[1]) {
			out[i] = op(a, o[0].constant)
		}
	}
}

// interleave takes four numbers of each source in turn, from each piece of eight.
func interleave(from int) func(*machine, *operands) {
	return func(m *machine, o *operands) {
		sources := [2][]int16{m.numbers(&o[1]), m.numbers(&o[0])}
		var out [32]int16
		for i := range sources[0] {
			out[i] = sources[i%2][i&^7+from+i%8/2]
		}
		copy(m.numbers(&o[2]), out[:])
	}
}

// ternary looks each result up in the constant, at bit 4*destination + 2*first source + second source.
func ternary(m *machine, o *operands) {
	var rows [8]uint64
	for row := range rows {
		rows[row] = -uint64(o[0].constant >> row & 1)
	}
	choose := func(condition, otherwise, then uint64) uint64 { return otherwise ^ condition&(otherwise^then) }
	second, first, out := m.vector(&o[1]), m.vector(&o[2]), m.vector(&o[3])
	for i := range out {
		out[i] = choose(out[i],
			choose(first[i], choose(second[i], rows[0], rows[1]), choose(second[i], rows[2], rows[3])),
			choose(first[i], choose(second[i], rows[4], rows[5]), choose(second[i], rows[6], rows[7])))
	}
}
