package kernel_test

import (
	"os"
	"reflect"
	"testing"

	"github.com/rmfpga/rmfpga/internal/kernel"
)

// interpreted returns the "avx2" or "avx512" kernels as an interpreter of the checked-in assembly runs
// them, so that they are tested on a CPU that lacks them.
func interpreted(t testing.TB, name string) *kernel.Set {
	t.Helper()
	limbs, vectorLetter := 4, "Y"
	if name == "avx512" {
		limbs, vectorLetter = 8, "Z"
	}
	source, err := os.ReadFile(name + "_gen_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	routines, err := parse(string(source), vectorLetter)
	if err != nil {
		t.Fatal(err)
	}
	set := &kernel.Set{Name: name + "-interpreted", Limbs: limbs, Soft: &kernel.Soft[int16]{Width: 4 * limbs}}
	for prefix, kernels := range map[string]any{name: &set.Functions, name + "Soft": set.Soft} {
		for field, value := range reflect.ValueOf(kernels).Elem().Fields() {
			if field.Type.Kind() != reflect.Func {
				continue
			}
			routine := routines[prefix+field.Name]
			if routine == nil {
				t.Fatalf("the assembly has no %s", prefix+field.Name)
			}
			value.Set(reflect.MakeFunc(field.Type, func(arguments []reflect.Value) []reflect.Value {
				routine.run(limbs, arguments)
				return nil
			}))
		}
	}
	return set
}
