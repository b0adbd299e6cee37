// Package kerneltest interprets the kernels' assembly, so that tests can run it on a CPU that lacks
// its instructions. The interpreter also panics if a kernel reads or writes outside its slices.
package kerneltest

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/rmfpga/rmfpga/internal/kernel"
)

// Interpreted returns the AVX2 and the AVX-512 kernels, from the assembly in package kernel's folder.
func Interpreted(t testing.TB, folder string) []*kernel.Set {
	t.Helper()
	return []*kernel.Set{interpret(t, folder, "avx2", 4), interpret(t, folder, "avx512", 8)}
}

func interpret(t testing.TB, folder, name string, limbs int) *kernel.Set {
	t.Helper()
	source, err := os.ReadFile(filepath.Join(folder, name+"_gen_amd64.s"))
	if err != nil {
		t.Fatal(err)
	}
	routines, err := parse(string(source), map[int]string{4: "Y", 8: "Z"}[limbs])
	if err != nil {
		t.Fatal(err)
	}
	set := &kernel.Set{Name: name + "-interpreted", Limbs: limbs, Soft: &kernel.Soft[int16]{Width: 4 * limbs}}
	set.Ensemble = &kernel.Ensemble[int16]{Width: 8 * limbs, Soft: set.Soft}
	for _, family := range []struct {
		prefix  string
		kernels any
	}{{"", set}, {"", &set.Functions}, {"Soft", set.Soft}, {"Ensemble", set.Ensemble}} {
		for field, value := range reflect.ValueOf(family.kernels).Elem().Fields() {
			if field.Type.Kind() != reflect.Func {
				continue
			}
			routine := routines[name+family.prefix+field.Name]
			if routine == nil {
				t.Fatalf("the assembly has no %s", name+family.prefix+field.Name)
			}
			value.Set(reflect.MakeFunc(field.Type, func(arguments []reflect.Value) []reflect.Value {
				routine.run(limbs, arguments)
				return nil
			}))
		}
	}
	return set
}
