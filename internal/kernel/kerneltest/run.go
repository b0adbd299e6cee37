package kerneltest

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
	vectors   [firstMask + 8][8]uint64
	segments  [][]byte
	arguments []int64
}

func (r *routine) run(limbs int, arguments []reflect.Value) {
	// Go aligns the stack to 8 bytes only, so start the frame off any wider boundary.
	const frameStart = 8
	m := machine{limbs: limbs, segments: [][]byte{make([]byte, frameStart+r.frameBytes)}}
	m.general[stackPointer] = frameStart
	for _, argument := range arguments {
		if argument.Kind() != reflect.Slice {
			m.arguments = append(m.arguments, argument.Convert(reflect.TypeFor[int64]()).Int())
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

func (m *machine) memory(o *operand, bytes int) []byte {
	if o.register == framePointer {
		return unsafe.Slice((*byte)(unsafe.Pointer(&m.arguments[o.constant/8])), 8)[:bytes]
	}
	address := m.address(o)
	return m.segments[address>>segmentShift][uint32(address):][:bytes]
}

// integer reads a constant, a register or an argument.
func (m *machine) integer(o *operand) int64 {
	if o.register == framePointer {
		return m.arguments[o.constant/8]
	}
	return m.address(o)
}

func (m *machine) offset(o *operand) int64 {
	return int64(*(*uint32)(unsafe.Pointer(&m.memory(o, 4)[0])))
}

func (m *machine) vector(o *operand) []uint64 {
	if !o.isMemory {
		return m.vectors[o.register][:m.limbs]
	}
	return unsafe.Slice((*uint64)(unsafe.Pointer(&m.memory(o, 8*m.limbs)[0])), m.limbs)
}

type element interface {
	int8 | uint8 | int16 | uint16 | int32 | uint64
}

// elements reads a vector as numbers of some size.
func elements[T element](m *machine, o *operand) []T {
	return unsafe.Slice((*T)(unsafe.Pointer(&m.vector(o)[0])), 8*m.limbs/int(unsafe.Sizeof(T(0))))
}
