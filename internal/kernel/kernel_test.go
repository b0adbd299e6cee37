package kernel_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"github.com/rmfpga/rmfpga/internal/kernel"
	"github.com/rmfpga/rmfpga/internal/kernel/kerneltest"
)

const (
	testPlanes  = 400
	testOffsets = 200
	testCount   = 2
)

// call runs a kernel on random planes and tables, and returns its planes as they are afterwards.
// Limb i of every plane holds the same bits whatever the set, once firstLimb is taken into account.
func call(set *kernel.Set, name string, firstLimb int) (arguments [][]uint64) {
	function := reflect.ValueOf(set.Functions).FieldByName(name)
	var values []reflect.Value
	for i := range function.Type().NumIn() {
		var value any = testCount
		switch function.Type().In(i) {
		case reflect.TypeFor[[]uint64]():
			planes := set.Planes(testPlanes)
			for limb := range set.Limbs {
				random := rand.NewPCG(uint64(i), uint64(firstLimb+limb))
				for plane := range testPlanes {
					planes[plane*set.Limbs+limb] = random.Uint64()
				}
			}
			value, arguments = planes, append(arguments, planes)
		case reflect.TypeFor[[]uint32]():
			random, table := rand.New(rand.NewPCG(uint64(i), 0)), make([]uint32, testOffsets)
			for entry := range table {
				table[entry] = uint32(random.IntN(testPlanes/2) * set.Limbs)
			}
			value = table
		}
		values = append(values, reflect.ValueOf(value))
	}
	function.Call(values)
	return arguments
}

// The interpreted AVX2 set runs beside the real one, which checks the interpreter against a CPU.
func TestEveryKernelMatchesThePortableOne(t *testing.T) {
	portable, err := kernel.Lookup("portable")
	if err != nil {
		t.Fatal(err)
	}
	for _, set := range append(kernel.Available(), kerneltest.Interpreted(t, ".")...) {
		for field := range reflect.TypeFor[kernel.Functions]().Fields() {
			got := call(set, field.Name, 0)
			for limb := range set.Limbs {
				for argument, want := range call(portable, field.Name, limb) {
					for plane := range want {
						if got[argument][plane*set.Limbs+limb] != want[plane] {
							t.Fatalf("%s %s differs in argument %d, plane %d, limb %d", set.Name, field.Name, argument, plane, limb)
						}
					}
				}
			}
		}
	}
}

func TestLookup(t *testing.T) {
	sets := kernel.Available()
	if !slices.IsSortedFunc(sets, func(a, b *kernel.Set) int { return b.Lanes() - a.Lanes() }) {
		t.Error("the widest set is not first")
	}
	if set, err := kernel.Lookup("auto"); err != nil || set != sets[0] {
		t.Errorf("auto gives %v, %v", set, err)
	}
	if _, err := kernel.Lookup("neon"); err == nil || !strings.Contains(err.Error(), "portable") {
		t.Errorf("an unknown name gives %v", err)
	}
}

func TestPlanesStartOnACacheLine(t *testing.T) {
	for _, set := range kernel.Available() {
		for count := 1; count < 40; count++ {
			planes := set.Planes(count)
			if uintptr(unsafe.Pointer(&planes[0]))%64 != 0 || len(planes) != count*set.Limbs {
				t.Fatalf("%s: %d planes are %d limbs at %p", set.Name, count, len(planes), planes)
			}
		}
	}
}
