package rtltest

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/rm"
)

// A breach is an edit that breaks what one assertion guards. ON stands for its switch.
type breach struct{ assertion, file, right, wrong string }

var decoderBreaches = []breach{
	{"a_stalled_result_stays_valid", "rm_ipa_decoder.sv", "if (rst_i) out_valid_o", "if (rst_i || ON && out_valid_o) out_valid_o"},
	{"a_stalled_result_stays_the_same", "rm_ipa_decoder.sv", "if (result_ready) begin", "if (ON) out_word_o <= ~out_word_o; if (result_ready) begin"},
	{"a_pass_starts_only_when_free", "rm_admission.sv", "may_start = pass_free_i", "may_start = (ON || pass_free_i)"},
	{"a_new_frame_yields_to_one_that_goes_again", "rm_admission.sv", "&& !back_again_i", "&& (ON || !back_again_i)"},
	{"a_waiting_frame_is_not_overwritten", "rm_admission.sv", "start_o = back_again_i", "start_o = !ON && back_again_i"},
	{"a_one_result_is_written_at_a_time", "rm_admission.sv", "= !back_done_i", "= ON || !back_done_i"},
	{"a_frame_is_not_both_done_and_going_again", "rm_recirculation.sv", "again_o} = back_q", "again_o} = back_q | {ON && back_q[0], 1'b0}"},
	{"a_place_is_claimed_only_with_room", "rm_admission.sv", "= has_room_i", "= (ON || has_room_i)"},
	{"a_buffer_never_overflows", "rm_result_buffer.sv", "has_room_o <= claimed_q", "has_room_o <= ON || claimed_q"},
	{"a_result_is_written_once_to_a_claimed_place", "rm_control.sv", "write_tag_q <= new_tag", "write_tag_q <= new_tag + TagWidth'(ON)"},
}

var loopBreaches = []breach{
	{"stalled_result_stands", "rm_loop.sv", "if (result_ready) begin", "if (ON || result_ready) begin"},
	{"result_took_a_pass", "rm_loop.sv", "<= 8'(result_passes)", "<= ON ? '0 : 8'(result_passes)"},
	{"only_the_last_pass_gives_up", "rm_loop.sv", "out_codeword_o <= ", "out_codeword_o <= !ON && "},
	{"one_frame_enters_at_a_time", "rm_loop_control.sv", "&& !judged_again", "&& (ON || !judged_again)"},
	{"frame_stops_after_nmax_passes", "rm_loop_verdict.sv", "settled = last_q", "settled = !ON && last_q"},
	{"frame_stops_once_agreed", "rm_loop_verdict.sv", "(better ? AGREE == 1", "!ON && (better ? AGREE == 1"},
	{"claim_has_a_free_address", "rm_loop_buffer.sv", "has_room_o = ", "has_room_o = ON || "},
	{"report_is_for_an_unfinished_frame", "rm_loop_control.sv", "(back_address_q)", "(back_address_q - ADDRESS_BITS'(ON && back_passes_q != 1))"},
	{"first_reports_come_in_order", "rm_loop_buffer.sv", "if (first_report)", "if (!ON && first_report)"},
	{"first_report_stores_a_word", "rm_loop_verdict.sv", "better || no_best_q", "better || !ON && no_best_q"},
}

// writeBreached copies a folder of rtl/ with every breach in it, each behind the plus-argument of its
// assertion's name. The place is fixed, so that the build is kept from one run to the next.
func writeBreached(t *testing.T, folder string, breaches []breach) (files []string) {
	t.Helper()
	tree, dir := must(rtl.Load(testenv.Root("rtl"))), filepath.Join(testenv.CacheDir(), "benches", "breached", folder)
	if err := os.MkdirAll(dir, 0o755); err != nil {
		t.Fatal(err)
	}
	for _, name := range tree.Files(folder) {
		text := string(tree.Read(name))
		for _, b := range breaches {
			if b.file != filepath.Base(name) {
				continue
			}
			if strings.Count(text, b.right) != 1 {
				t.Fatalf("%s does not hold %q once", name, b.right)
			}
			text = strings.Replace(text, b.right, strings.ReplaceAll(b.wrong, "ON", `($test$plusargs("`+b.assertion+`") != 0)`), 1)
		}
		files = append(files, filepath.Join(dir, filepath.Base(name)))
		if err := os.WriteFile(files[len(files)-1], []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	return files
}

func TestEachAssertionOfTheDecoderFires(t *testing.T) {
	t.Parallel()
	d := with(fast(5, 2), lanes(4), fht)
	files := writeBreached(t, rtl.Hard, decoderBreaches)
	bench, words := Build(t, "rm_decoder_tb", append(append(Overrides(d), Sources(t, rtl.Common)...), files...)...), mixedWords(t, d.Code(), 1000)
	stream(t, d, words, bench, "+gaps=300", "+stalls=400")

	frames := make([]rm.Frame, len(words))
	for i, word := range words {
		frames[i].Bits = word
	}
	expectEachAssertionFires(t, d, frames, bench, files)
}

func TestEachAssertionOfTheLoopFires(t *testing.T) {
	t.Parallel()
	d, files := softDesign(3, 2, 3, 1, 4, 0, 2), writeBreached(t, rtl.Loop, loopBreaches)
	bench, frames := Build(t, "rm_decoder_tb", slices.Concat(Overrides(d), Sources(t, rtl.Common), files[:1], Sources(t, rtl.Soft), files[1:])...), mixedFrames(d, 1000)
	streamFrames(t, d, frames, bench, "+gaps=300", "+stalls=400")
	expectEachAssertionFires(t, d, frames, bench, files)
}

// expectEachAssertionFires runs the bench once for each assertion in the files, with its breach on.
func expectEachAssertionFires(t *testing.T, d design.Design, frames []rm.Frame, bench string, files []string) {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "words.hex"), []byte(hexLines(d, frames)), 0o644); err != nil {
		t.Fatal(err)
	}
	label := regexp.MustCompile(`(\w+) *:\s*assert\b`)
	for _, file := range files {
		for _, match := range label.FindAllStringSubmatch(string(must(os.ReadFile(file))), -1) {
			cmd := exec.CommandContext(t.Context(), bench, "+frames=1000", "+gaps=300", "+stalls=990", "+"+match[1])
			cmd.Dir = dir
			if out, err := cmd.CombinedOutput(); err == nil || !regexp.MustCompile(`Assertion failed in \S+\.`+match[1]).Match(out) {
				t.Errorf("%s did not fire: the bench ended with %v\n%s", match[1], err, out)
			}
		}
	}
}
