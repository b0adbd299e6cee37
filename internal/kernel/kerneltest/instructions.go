package kerneltest

import "math"

type operation = func(*machine, *operands)

// instructionSet follows Go's operand order, which is the reverse of Intel's.
var instructionSet = map[string]operation{
	"MOVQ":   func(m *machine, o *operands) { m.general[o[1].register] = m.integer(&o[0]) },
	"ADDQ":   func(m *machine, o *operands) { m.general[o[1].register] += m.integer(&o[0]) },
	"ANDQ":   func(m *machine, o *operands) { m.general[o[1].register] &= m.integer(&o[0]) },
	"SHRQ":   func(m *machine, o *operands) { m.general[o[1].register] >>= o[0].constant },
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

	// A mask register is kept as a vector of bytes, so turning it into one is a move.
	"VMOVDQU": move, "VMOVDQU64": move, "VPMOVM2B": move, "VPTERNLOGQ": ternary,
	"VPAND": and, "VPANDQ": and, "VPANDN": andNot, "VPANDNQ": andNot, "VPOR": or, "VPORQ": or, "VPXOR": xor, "VPXORQ": xor,
	"VPBROADCASTB": broadcast(1), "VPBROADCASTQ": broadcast(8), "VBROADCASTI128": broadcast(pieceBytes), "VBROADCASTI32X4": broadcast(pieceBytes),
	"VINSERTI128": insertPiece, "VINSERTI32X4": insertPiece, "VPSHUFB": shuffle,
	"VPUNPCKLBW": interleave(1, 0), "VPUNPCKHBW": interleave(1, 8), "VPUNPCKLWD": interleave(2, 0), "VPUNPCKHWD": interleave(2, 8),
	"VPUNPCKLQDQ": interleave(8, 0), "VPUNPCKHQDQ": interleave(8, 8),

	"VPADDB":   binary(func(a, b int8) int8 { return a + b }),
	"VPSUBB":   binary(func(a, b int8) int8 { return a - b }),
	"VPADDSB":  binary(func(a, b int8) int8 { return int8(min(max(int(a)+int(b), math.MinInt8), math.MaxInt8)) }),
	"VPADDUSB": binary(func(a, b uint8) uint8 { return a + min(b, ^a) }),
	"VPMINSB":  binary(func(a, b int8) int8 { return min(a, b) }),
	"VPMAXSB":  binary(func(a, b int8) int8 { return max(a, b) }),
	"VPMINUB":  binary(func(a, b uint8) uint8 { return min(a, b) }),
	"VPCMPEQB": binary(func(a, b int8) int8 { return maskIf[int8](a == b) }),
	"VPCMPGTB": binary(func(a, b int8) int8 { return maskIf[int8](a > b) }),
	"VPABSB":   absolute[int8],

	"VPADDW":  binary(func(a, b int16) int16 { return a + b }),
	"VPSUBW":  binary(func(a, b int16) int16 { return a - b }),
	"VPMULLW": binary(func(a, b int16) int16 { return a * b }),
	"VPMINSW": binary(func(a, b int16) int16 { return min(a, b) }),
	"VPMAXSW": binary(func(a, b int16) int16 { return max(a, b) }),
	"VPABSW":  absolute[int16],
	"VPSRAW":  shift(func(a int16, by int64) int16 { return a >> by }),
	"VPSRLW":  shift(func(a uint16, by int64) uint16 { return a >> by }),
	"VPSLLW":  shift(func(a int16, by int64) int16 { return a << by }),

	"VPCMPEQD": binary(func(a, b int32) int32 { return maskIf[int32](a == b) }),
	"VPADDQ":   binary(func(a, b uint64) uint64 { return a + b }),
	"VPMULUDQ": binary(func(a, b uint64) uint64 { return uint64(uint32(a)) * uint64(uint32(b)) }),
	"VPSRLQ":   shift(func(a uint64, by int64) uint64 { return a >> by }),
	"VPSLLQ":   shift(func(a uint64, by int64) uint64 { return a << by }),
}

var (
	and    = binary(func(a, b uint64) uint64 { return a & b })
	andNot = binary(func(a, b uint64) uint64 { return ^a & b })
	or     = binary(func(a, b uint64) uint64 { return a | b })
	xor    = binary(func(a, b uint64) uint64 { return a ^ b })
)

// pieceBytes is the size of the pieces within which the shuffles work.
const pieceBytes = 16

func nothing(*machine, *operands) {}

func move(m *machine, o *operands) { copy(m.vector(&o[1]), m.vector(&o[0])) }

func maskIf[T int8 | int32](holds bool) T {
	if holds {
		return -1
	}
	return 0
}

func binary[T element](op func(a, b T) T) operation {
	return func(m *machine, o *operands) {
		second, out := elements[T](m, &o[0]), elements[T](m, &o[2])
		for i, first := range elements[T](m, &o[1]) {
			out[i] = op(first, second[i])
		}
	}
}

func shift[T element](op func(a T, by int64) T) operation {
	return func(m *machine, o *operands) {
		out := elements[T](m, &o[2])
		for i, a := range elements[T](m, &o[1]) {
			out[i] = op(a, o[0].constant)
		}
	}
}

func absolute[T element](m *machine, o *operands) {
	out := elements[T](m, &o[1])
	for i, a := range elements[T](m, &o[0]) {
		out[i] = max(a, -a)
	}
}

func broadcast(bytes int) operation {
	return func(m *machine, o *operands) {
		for out := elements[byte](m, &o[1]); len(out) > 0; out = out[bytes:] {
			copy(out, m.memory(&o[0], bytes))
		}
	}
}

func insertPiece(m *machine, o *operands) {
	copy(m.vector(&o[3]), m.vector(&o[2]))
	copy(elements[byte](m, &o[3])[o[0].constant*pieceBytes:], m.memory(&o[1], pieceBytes))
}

// shuffle looks each index up in its own piece of the source, and gives 0 for a negative index.
func shuffle(m *machine, o *operands) {
	var out [64]byte
	source := elements[byte](m, &o[1])
	for i, index := range elements[int8](m, &o[0]) {
		if index >= 0 {
			out[i] = source[i-i%pieceBytes+int(index)%pieceBytes]
		}
	}
	copy(elements[byte](m, &o[2]), out[:])
}

// interleave alternates elements of the two sources, starting from a given byte of each piece.
func interleave(size, from int) operation {
	return func(m *machine, o *operands) {
		var out [64]byte
		sources := [2][]byte{elements[byte](m, &o[1]), elements[byte](m, &o[0])}
		for i := range sources[0] {
			index := i % pieceBytes / size
			out[i] = sources[index%2][i-i%pieceBytes+from+index/2*size+i%size]
		}
		copy(elements[byte](m, &o[2]), out[:])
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
