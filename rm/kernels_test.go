package rm

import (
	"log"
	"reflect"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/kernel"
)

// without returns a copy of a struct of kernels in which the named one does nothing.
func without[Kernels any](kernels Kernels, name string) Kernels {
	field := reflect.ValueOf(&kernels).Elem().FieldByName(name)
	field.Set(reflect.MakeFunc(field.Type(), func([]reflect.Value) []reflect.Value { return nil }))
	return kernels
}

func TestTheChecksAtFirstUseNoticeAnyDeadKernel(t *testing.T) {
	fastest := *kernel.Available()[0]
	if !hardKernelsAgree(&fastest) || !softKernelsAgree(&fastest) || !ensembleKernelsAgree(&fastest) {
		t.Fatalf("the %s kernels fail as they are", fastest.Name)
	}
	for field := range reflect.TypeFor[kernel.Functions]().Fields() {
		broken := fastest
		if broken.Functions = without(fastest.Functions, field.Name); hardKernelsAgree(&broken) {
			t.Errorf("the hard check passes without %s", field.Name)
		}
	}
	for field := range reflect.TypeFor[kernel.Soft[int16]]().Fields() {
		if broken := fastest; fastest.Soft != nil && field.Type.Kind() == reflect.Func {
			if broken.Soft = new(without(*fastest.Soft, field.Name)); softKernelsAgree(&broken) {
				t.Errorf("the soft check passes without %s", field.Name)
			}
		}
	}
	for field := range reflect.TypeFor[kernel.Ensemble[int16]]().Fields() {
		if broken := fastest; fastest.Ensemble != nil && field.Type.Kind() == reflect.Func {
			if broken.Ensemble = new(without(*fastest.Ensemble, field.Name)); ensembleKernelsAgree(&broken) {
				t.Errorf("the ensemble check passes without %s", field.Name)
			}
		}
	}
}

func TestAFaultyKernelGivesWayWithOneWarning(t *testing.T) {
	var logged strings.Builder
	defer log.SetOutput(log.Writer())
	log.SetOutput(&logged)
	portable := must(kernel.Lookup(kernel.Portable))
	broken := *portable
	broken.Name, broken.Functions = "broken", without(portable.Functions, "Vote16")
	check := kernelCheck{decoder: "hard", agrees: hardKernelsAgree}
	for range 2 {
		if got := check.firstSound([]*kernel.Set{&broken, portable}); got != portable {
			t.Errorf("got the %s kernels", got.Name)
		}
	}
	if strings.Count(logged.String(), "broken kernels give wrong results on this CPU, so the slower portable") != 1 {
		t.Errorf("the log has %q", logged.String())
	}
}

func TestEachKernelCanBeChosen(t *testing.T) {
	code := must(NewCode(4, 2))
	hard, soft := must(NewDecoder(code, Options{})), must(NewSoftDecoder(code, DefaultSoftOptions(code)))
	if hard.Kernel() != Kernels()[0] || soft.Kernel() != Kernels()[0] {
		t.Errorf("of %v, the decoders choose %s and %s", Kernels(), hard.Kernel(), soft.Kernel())
	}
	for _, name := range Kernels() {
		if h, s := must(hard.WithKernel(name)).Kernel(), must(soft.WithKernel(name)).Kernel(); h != name || s != name {
			t.Errorf("%s gives %s and %s", name, h, s)
		}
	}
	_, err := hard.WithKernel("neon")
	wantError(t, err, "portable")
	_, err = soft.WithKernel("neon")
	wantError(t, err, "portable")
}

func BenchmarkChecksAtFirstUse(b *testing.B) {
	for _, check := range []*kernelCheck{&hardCheck, &softCheck, &ensembleCheck} {
		b.Run(check.decoder, func(b *testing.B) {
			for b.Loop() {
				check.agrees(kernel.Available()[0])
			}
		})
	}
}
