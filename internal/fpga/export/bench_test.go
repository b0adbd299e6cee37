package export

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/seeded"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/rm"
)

// run runs a command in dir, and requires that it pass or fail, and print a match of the pattern.
func run(t *testing.T, dir string, passes bool, pattern string, command ...string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if (err == nil) != passes || !regexp.MustCompile("(?m)"+pattern).Match(out) {
		t.Fatalf("%v ended with %v, and should print %q:\n%s", command, err, pattern, out)
	}
}

// needVerilator also lets ccache spare each build but the first Verilator's run-time library.
func needVerilator(t *testing.T) {
	t.Helper()
	testenv.Tool(t, "verilator")
	if _, err := exec.LookPath("ccache"); err == nil {
		t.Setenv("OBJCACHE", "ccache")
	}
}

// A fault comes with a pattern of what the bench must say about it.
type fault struct{ module, name, site, wrong, message string }

func (f fault) seeded() seeded.Fault { return seeded.In(f.module, f.name, f.site, f.wrong) }

// The bench has two decoders, and either may be the first to show a fault.
const wrongData = `(decoder|64-bit DMA top) gave \w+ for (frame|transfer)`

func seed(t *testing.T, folder Folder, faults []fault) {
	t.Helper()
	var all []seeded.Fault
	for _, f := range faults {
		all = append(all, f.seeded())
	}
	if err := seeded.Switch(folder, all...); err != nil {
		t.Fatal(err)
	}
}

// expectEachFault runs a bench that was built with the faults once for each of them.
func expectEachFault(t *testing.T, dir, program string, faults []fault) {
	t.Helper()
	for _, f := range faults {
		run(t, dir, false, "FAIL: the "+f.message, "env", f.seeded().Env(), program, "+vectors="+vectorsFile)
	}
}

var (
	bench         = []string{benchDir + benchFiles[0], benchDir + benchFiles[1]}
	lintTheBench  = slices.Concat(strings.Fields("verilator --lint-only -Wall --timing --top-module rm_axis_tb -f files.f"), bench)
	buildTheBench = slices.Concat(strings.Fields("verilator --binary -Wno-fatal --top-module rm_axis_tb -f files.f"), bench)
)

func TestTheBenchPassesWithNoWarning(t *testing.T) {
	needVerilator(t)
	dir := written(t, exportOf(t, designOf(rm.Fast, 4, 2, "")), "my ip")
	run(t, t.TempDir(), true, `^PASS: RM\(4,2\), \d{4} frames`, "sh", filepath.Join(dir, "run.sh"))
	run(t, dir, true, `\A\z`, lintTheBench...)
}

func TestTheDMATopIsPlainVerilogAndRefusesOtherWidths(t *testing.T) {
	needVerilator(t)
	for _, name := range []string{rm.Fast, rm.Soft, rm.Ensemble} {
		dir := written(t, exportOf(t, designOf(name, 3, 1, "")), "ip")
		run(t, dir, true, `\A\z`, testenv.Tool(t, "iverilog"), "-g2001", "-i", "-t", "null", wrappersDir+dmaTop)
		lint := strings.Fields("verilator --lint-only -Wall --top-module rm_dma_decoder -f files.f")
		run(t, dir, true, `\A\z`, append(lint, "-GSTREAM_WIDTH=512")...)
		run(t, dir, false, `STREAM_WIDTH must be`, append(lint, "-GSTREAM_WIDTH=1024")...)
	}
}

// TestTheSoftBenchPassesAndFailsOnEachFault builds once, as the test of the hard one does.
func TestTheSoftBenchPassesAndFailsOnEachFault(t *testing.T) {
	needVerilator(t)
	faults := []fault{
		{"rm_axis_saturate", "high", "«value > Top» ?", "1'b0", wrongData},
		{"rm_axis_saturate", "low", "«value < -Top» ?", "@ && value != -128", wrongData},
		{"rm_axis_saturate", "sign", "«LLR_POSITIVE == 0» ?", "1'b1", `64-bit DMA top gave \w+ for transfer`},
		{"rm_axis_soft_decoder", "valid", "valid && «aresetn»", "1'b1", `decoder's TVALID is not low in reset`},
	}
	d := designOf(rm.Soft, 4, 2, "")
	folder := exportOf(t, d)
	run(t, written(t, folder, "ip"), true, `\A\z`, lintTheBench...)
	seed(t, folder, faults)
	dir := written(t, folder, "ip")
	program := filepath.Join(dir, "obj_dir", "Vrm_axis_tb")
	run(t, dir, true, "", slices.Concat(buildTheBench, strings.Fields(describe(d, 0).BuildOptions()))...)
	run(t, dir, true, `^PASS: RM\(4,2\), \d{4} frames`, program, "+vectors="+vectorsFile)
	expectEachFault(t, dir, program, faults)
}

func TestTheEnsembleBenchPassesAndFailsOnEachFault(t *testing.T) {
	needVerilator(t)
	faults := []fault{
		{"rm_axis_ensemble_decoder", "tag", ".mark_i(«frame_marks»)", "@ ^ 1'b1", wrongData},
		{"rm_dma_adapter", "total", "«result_user_i[47:16]»", "@ ^ 32'h8000_0000", `64-bit DMA top gave`},
		{"rm_axis_pacer", "unpaced", "«pressure_q» ?", "1'b0", `paced decoder's TREADY fell`},
		{"rm_axis_pacer", "early", "«8'(PERIOD)»", "@ - 8'd1", `paced decoder gave`},
	}
	d := designOf(rm.Ensemble, 5, 2, "--checks 1 --reject 20 --nmax 12 --accept 4 --agree 3")
	folder := must(New(t.Context(), d, 2, must(rtl.Load("")), t.Errorf))
	run(t, written(t, folder, "ip"), true, `\A\z`, lintTheBench...)
	seed(t, folder, faults)
	dir := written(t, folder, "ip")
	program := filepath.Join(dir, "obj_dir", "Vrm_axis_tb")
	run(t, dir, true, "", slices.Concat(buildTheBench, strings.Fields(describe(d, 0).BuildOptions()))...)
	run(t, dir, true, `^PASS: RM\(5,2\), \d{4} frames`, program, "+vectors="+vectorsFile)
	expectEachFault(t, dir, program, faults)
}

func TestTheBenchPassesThroughFuseSoC(t *testing.T) {
	needVerilator(t)
	if !testenv.All() {
		t.Skip("FuseSoC is fetched only under `make test`")
	}
	bin := testenv.Python(t, "fusesoc.txt")
	t.Setenv("XDG_CONFIG_HOME", t.TempDir())
	project := t.TempDir()
	fusesoc := []string{filepath.Join(bin, "fusesoc"), "--cores-root", written(t, exportOf(t, designOf(rm.Paper, 3, 2, "--lanes 2")), "ip"), "run"}
	run(t, project, true, `^PASS: RM\(3,2\)`, append(fusesoc, "--target", "sim", "rmfpga:ip:rm_decoder")...)
	run(t, project, true, `rm_decoder`, append(fusesoc, "--target", "lint", "rmfpga:ip:rm_decoder")...)
}

// TestTheBenchFailsOnEachFault builds once, with each fault behind a switch. Words of
// RM(2,1) are shorter than a byte, so the run with no fault also tries the padding.
func TestTheBenchFailsOnEachFault(t *testing.T) {
	needVerilator(t)
	const decoder, wrapper = "rm_ipa_decoder", "rm_axis_decoder"
	faults := []fault{
		{decoder, "word", "out_word_o <= «result_word»", "@ | N'(1)", wrongData},
		{decoder, "count", "«8'(result_iterations)»", "@ + 8'd1", wrongData},
		{decoder, "stall", "«!out_valid_o || out_ready_i»", "1'b1", `(decoder|64-bit DMA top) (gave|withdrew|hung)`},
		{decoder, "hang", "out_valid_o <= «result_valid»", "1'b0", `(decoder|64-bit DMA top) hung`},
		{wrapper, "reset", ".rst_i(«!aresetn»), .in_valid_i", "@ && $time <= 20", `(decoder|64-bit DMA top) gave a result for no frame`},
		{"rm_axis_marks", "ring", "«marks[read_d]»", "@ ^ WIDTH'(held > 7'd32)", `(decoder gave the wrong TLAST|64-bit DMA top gave)`},
		{wrapper, "valid", "valid && «aresetn»", "1'b1", `decoder's TVALID is not low in reset`},
		{"rm_dma_adapter", "flag", "6'b0, result_incomplete, «result_user_i[0]»", "1'b0", `64-bit DMA top gave \w+ for transfer`},
		{"rm_axis_encoder", "encoder", "«WordField'(word)»", "@ | WordField'(1)", `encoder gave \w+ for frame`},
	}
	d := designOf(rm.Fast, 2, 1, "")
	folder := exportOf(t, d)
	seed(t, folder, faults)
	folder["short.txt"] = folder[vectorsFile][:len(folder[vectorsFile])/2]
	folder["other.txt"] = bytes.Replace(folder[vectorsFile], []byte("RM(2,1)"), []byte("RM(3,1)"), 1)
	folder["first.txt"] = must(os.ReadFile(testenv.Root("cmd", "rmfpga", "testdata", "formats", "export-vectors-1.txt")))
	dir := written(t, folder, "ip")
	program := filepath.Join(dir, "obj_dir", "Vrm_axis_tb")
	run(t, dir, true, "", slices.Concat(buildTheBench, strings.Fields(describe(d, 0).BuildOptions()))...)
	run(t, dir, true, `^PASS`, program, "+vectors="+vectorsFile)

	expectEachFault(t, dir, program, faults)
	run(t, dir, true, `^PASS`, program, "+vectors=first.txt")
	run(t, dir, false, `FAIL: cannot open`, program)
	run(t, dir, false, `FAIL: files.f does not start`, program, "+vectors=files.f")
	run(t, dir, false, `FAIL: short.txt:\d+ is missing`, program, "+vectors=short.txt")
	run(t, dir, false, `FAIL: other.txt is for RM\(3,1\)`, program, "+vectors=other.txt")
}

// One stuck vote among 31 shows only on a close vote. RM(4,2) has no word on which it would show.
func TestTheScriptFailsOnAStuckVote(t *testing.T) {
	needVerilator(t)
	const file, right = "rtl/hard/rm_majority.sv", ".votes_i,"
	folder := exportOf(t, designOf(rm.Fast, 5, 2, ""))
	if !bytes.Contains(folder[file], []byte(right)) {
		t.Fatalf("%s does not hold %q", file, right)
	}
	folder[file] = bytes.ReplaceAll(folder[file], []byte(right), []byte(".votes_i(votes_i | 1),"))
	run(t, written(t, folder, "ip"), false, "FAIL: the "+wrongData, "sh", "run.sh")
}
