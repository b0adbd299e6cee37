package model

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// emptyCache gives o a cache with an awkward name, which holds only the shared objects.
func emptyCache(t *testing.T, o *Options) {
	t.Helper()
	must(Build(t.Context(), *o))
	r := must(newRecipe(*o, must(FindToolchain(t.Context(), ""))))
	check(t, r.setDefaults())
	shared := r.runtimeDir()
	o.CacheDir = filepath.Join(t.TempDir(), "a user's $cache #1")
	r.CacheDir = o.CacheDir
	check(t, os.CopyFS(r.runtimeDir(), os.DirFS(shared)))
}

func TestRunsAtOnceShareOneBuild(t *testing.T) {
	o := standIn(t, "")
	emptyCache(t, &o)
	temporary := filepath.Join(t.TempDir(), "with spaces")
	check(t, os.Mkdir(temporary, 0o755))
	t.Setenv("TMPDIR", temporary)
	t.Setenv("MAKEFLAGS", "n")
	log := &sharedLog{}
	o.Log = log

	var runs errgroup.Group
	for range 3 {
		runs.Go(func() error {
			_, err := Build(t.Context(), o)
			return err
		})
	}
	check(t, runs.Wait())
	if got := ask(t, start(t, o), "M"); got != "4" || log.count("Built in") != 1 {
		t.Fatalf("the model has M = %s after %d builds, want 4 after one", got, log.count("Built in"))
	}
	executable := must(Build(t.Context(), o))
	if makeLog := must(os.ReadFile(filepath.Join(filepath.Dir(executable), "make.log"))); strings.Contains(string(makeLog), "verilated.cpp") {
		t.Errorf("the build compiled Verilator's library again:\n%s", makeLog)
	}

	// Some CI systems restore a cache without its permissions.
	check(t, os.Chmod(executable, 0o644))
	if got := ask(t, start(t, o), "M"); got != "4" {
		t.Errorf("after its permissions were lost, the model has M = %s", got)
	}
}

func TestEveryInputIsInTheCacheKey(t *testing.T) {
	base := recipe{Options: standIn(t, "")}
	check(t, base.setDefaults())
	edited := standIn(t, "// edited\n").RTL
	harness := t.TempDir()
	check(t, base.RTL.WriteTo(harness))
	check(t, os.WriteFile(filepath.Join(harness, "sim", "uart.h"), nil, 0o644))

	seen := map[string]string{base.executable(): "nothing"}
	for name, change := range map[string]func(*recipe){
		"RTL":      func(r *recipe) { r.RTL = edited },
		"harness":  func(r *recipe) { r.RTL = must(rtl.Load(harness)) },
		"Nmax":     func(r *recipe) { r.Design.Nmax++ },
		"lanes":    func(r *recipe) { r.Design.Lanes++ },
		"UART":     func(r *recipe) { r.UART = true },
		"VCD":      func(r *recipe) { r.Trace = "wave.vcd" },
		"FST":      func(r *recipe) { r.Trace = "wave.FST" },
		"coverage": func(r *recipe) { r.Coverage = "counts" },
		"tools":    func(r *recipe) { r.tools.banners = "Verilator 5.048" },
		"netlist":  func(r *recipe) { r.netlists = [][]byte{[]byte("a")} },
		"netlist2": func(r *recipe) { r.netlists = [][]byte{[]byte("b")} },
	} {
		r := base
		change(&r)
		check(t, r.setDefaults())
		if other, found := seen[r.executable()]; found {
			t.Errorf("changing %s gives the same model as changing %s", name, other)
		}
		seen[r.executable()] = name
	}
	r := base
	r.Jobs, r.Seed, r.BaudError = 7, 7, 0.02
	if r.executable() != base.executable() {
		t.Error("an option of the run asks for another build")
	}
}

func TestBrokenRTLIsQuotedWithFileAndLine(t *testing.T) {
	o := standIn(t, "module oops (\n")
	o.CacheDir = t.TempDir()
	_, err := Build(t.Context(), o)
	wantError(t, err, exit.Usage, filepath.Join(must(o.RTL.Sources(o.Design, rtl.ModelTop)).Origin(), "device", "rm_"))
	wantError(t, err, exit.Usage, "syntax error")
}

func TestParameterChecksStopTheBuild(t *testing.T) {
	testenv.Tool(t, "verilator")
	o := Options{Design: smallDesign(), CacheDir: t.TempDir()}
	o.Design.Nmax = 300
	_, err := Build(t.Context(), o)
	wantError(t, err, exit.Device, "NMAX must be")
}

func TestBadOptionsAreRefusedBeforeAnyBuild(t *testing.T) {
	o := standIn(t, "")
	file := filepath.Join(t.TempDir(), "file")
	check(t, os.WriteFile(file, nil, 0o644))
	for want, change := range map[string]func(*Options){
		"--jobs":      func(o *Options) { o.Jobs = -1 },
		"--cache-dir": func(o *Options) { o.CacheDir = file },
		"--trace":     func(o *Options) { o.Trace = filepath.Join(file, "wave.vcd") },
		"netlist":     func(o *Options) { o.Netlist = []string{file + ".v"} },
	} {
		o := o
		change(&o)
		_, err := Start(t.Context(), o)
		wantError(t, err, exit.Usage, want)
	}
}

func TestUnfitVerilatorIsRefusedWithTheCure(t *testing.T) {
	for want, program := range map[string]string{
		"install 5.006 or later": fakeProgram(t, "verilator", "echo Verilator 4.228 2022-10-01 rev v4.228"),
		"printed no version":     fakeProgram(t, "verilator", "echo hello"),
		"apt install verilator":  filepath.Join(t.TempDir(), "verilator"),
	} {
		_, err := Build(t.Context(), Options{Design: smallDesign(), CacheDir: t.TempDir(), Verilator: program})
		wantError(t, err, exit.Device, want)
	}
}

func TestVerilatorBanners(t *testing.T) {
	testenv.Tool(t, "g++")
	for banner, want := range map[string]string{
		"Verilator 5.006 2023-01-22 rev (Debian 5.006-3)":                                      "5.006",
		"perl: warning: Setting locale failed.\nVerilator 5.041 devel rev v5.040-1-g4eb030717": "5.041",
		" rev vUNKNOWN-built20260516-4e853d8":                                                  unknownVersion,
	} {
		tools, err := FindToolchain(t.Context(), fakeProgram(t, "verilator", "echo '"+banner+"'"))
		if err != nil || tools.VerilatorVersion != want || strings.Contains(tools.banners, "perl") {
			t.Errorf("%q: got %+v and %v", banner, tools, err)
		}
	}
}

func TestCompilerFailuresComeWithACure(t *testing.T) {
	o := standIn(t, "")
	o.CacheDir = t.TempDir()
	path := os.Getenv("PATH")
	for want, complaint := range map[string]string{
		"--jobs 1":   "g++: fatal error: Killed signal terminated program cc1plus",
		"liblz4-dev": "fstcpp_writer.cpp:19:10: fatal error: lz4.h: No such file or directory",
		"zlib1g-dev": "fstapi.h:32:10: fatal error: zlib.h: No such file or directory",
	} {
		t.Setenv("PATH", filepath.Dir(fakeProgram(t, "make", "echo '"+complaint+"'; exit 2"))+":"+path)
		_, err := Build(t.Context(), o)
		wantError(t, err, exit.Device, want)
	}
}

func TestAStatusOfZeroBuildsNoModel(t *testing.T) {
	o := standIn(t, "")
	o.CacheDir = t.TempDir()
	o.Verilator = fakeProgram(t, "verilator", "echo Verilator 5.006")
	_, err := Build(t.Context(), o)
	wantError(t, err, exit.Device, "reported success but wrote no "+filepath.Join(objectDir, "Vtop.mk"))

	o.Verilator = ""
	t.Setenv("PATH", filepath.Dir(fakeProgram(t, "make", ": >"+executableName))+":"+os.Getenv("PATH"))
	_, err = Build(t.Context(), o)
	wantError(t, err, exit.Device, "reported success but wrote no "+executableName)
}

func TestCancelledBuildLeavesNothing(t *testing.T) {
	o := standIn(t, "")
	o.CacheDir = t.TempDir()
	work, started := t.TempDir(), filepath.Join(t.TempDir(), "started")
	o.Verilator = fakeProgram(t, "verilator", fmt.Sprintf(`[ "$1" = --version ] && echo Verilator 5.006 && exit; touch %s; sleep 600`, started))
	t.Setenv("TMPDIR", work)
	ctx, cancel := context.WithCancel(t.Context())
	done := make(chan error)
	go func() {
		_, err := Build(ctx, o)
		done <- err
	}()
	eventually(t, "Verilator starts", func() bool { return len(must(filepath.Glob(started))) > 0 })
	cancel()
	if err := <-done; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want cancellation", err)
	}
	if left := append(must(filepath.Glob(work+"/*")), must(filepath.Glob(o.CacheDir+"/models/*/"+executableName))...); left != nil {
		t.Errorf("left behind: %v", left)
	}
}

func TestCacheOfAUserWithNoHomeIsPrivate(t *testing.T) {
	temporary := t.TempDir()
	t.Setenv("XDG_CACHE_HOME", "")
	t.Setenv("HOME", temporary)
	if dir := must(DefaultCacheDir()); !strings.HasPrefix(dir, temporary) || filepath.Base(dir) != "rmfpga" {
		t.Errorf("with a home, the cache is %s", dir)
	}
	t.Setenv("HOME", "")
	t.Setenv("TMPDIR", temporary)
	dir := must(DefaultCacheDir())
	if filepath.Dir(dir) != temporary {
		t.Fatalf("with no home, the cache is %s", dir)
	}
	check(t, os.Chmod(dir, 0o777))
	_, err := DefaultCacheDir()
	wantError(t, err, exit.Usage, "--cache-dir")
}

func TestUnitsHoldEveryFileOnce(t *testing.T) {
	dir := t.TempDir()
	names := []string{"Vtop.cpp", "Vtop_a__0.cpp", "Vtop_a__1.cpp", "Vtop_a__2.cpp", "Vtop_a__Slow.cpp", "Vtop__Syms.cpp"}
	for _, name := range names {
		check(t, os.WriteFile(filepath.Join(dir, name), make([]byte, fastUnitBytes/2), 0o644))
	}
	units := must(writeUnits(dir, false))
	for i, name := range names {
		var holders []unit
		for _, u := range units {
			if strings.Contains(u.text, `"`+name+`"`) {
				holders = append(holders, u)
			}
		}
		if len(holders) != 1 || holders[0].slow != (i >= 4) {
			t.Errorf("%s is in %+v", name, holders)
		}
	}
	if len(units) != 3 {
		t.Errorf("got %d units, want two fast ones and a slow one", len(units))
	}
}
