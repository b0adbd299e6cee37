package rtltest

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/seeded"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/rm"
)

// Each of these faults breaks what the assertion of its name guards.
var decoderBreaches = []seeded.Fault{
	seeded.In("rm_ipa_decoder", "a_stalled_result_stays_valid", "if («rst_i») out_valid_o", "@ || out_valid_o"),
	seeded.In("rm_ipa_decoder", "a_stalled_result_stays_the_same", "if («result_ready») begin", "@ || result_valid"),
	seeded.In("rm_admission", "a_pass_starts_only_when_free", "may_start = «pass_free_i»", "1'b1"),
	seeded.In("rm_admission", "a_new_frame_yields_to_one_that_goes_again", "&& «!back_again_i»", "1'b1"),
	seeded.In("rm_admission", "a_waiting_frame_is_not_overwritten", "start_o = «back_again_i»", "1'b0"),
	seeded.In("rm_admission", "a_one_result_is_written_at_a_time", "= «!back_done_i»", "1'b1"),
	seeded.In("rm_recirculation", "a_frame_is_not_both_done_and_going_again", "again_o} = «back_q»", "@ | {back_q[0], 1'b0}"),
	seeded.In("rm_admission", "a_place_is_claimed_only_with_room", "= «has_room_i»", "1'b1"),
	seeded.In("rm_result_buffer", "a_buffer_never_overflows", "has_room_o <= «claimed_q < TagWidth'(Depth - 2)»", "1'b1"),
	seeded.In("rm_control", "a_result_is_written_once_to_a_claimed_place", "write_tag_q <= «new_tag»", "@ + 1'b1"),
}

var loopBreaches = []seeded.Fault{
	seeded.In("rm_loop", "stalled_result_stands", "if («result_ready») begin", "1'b1"),
	seeded.In("rm_loop", "result_took_a_pass", "<= «8'(result_passes)»", "8'd0"),
	seeded.In("rm_loop", "only_the_last_pass_gives_up", "out_codeword_o <= «result_codeword»", "1'b0"),
	seeded.In("rm_loop_control", "one_frame_enters_at_a_time", "&& «!judged_again»", "1'b1"),
	seeded.In("rm_loop_verdict", "frame_stops_after_nmax_passes", "settled = «last_q»", "1'b0"),
	seeded.In("rm_loop_verdict", "frame_stops_once_agreed", "(better ? AGREE == 1 : «codeword_o» &&", "1'b0"),
	seeded.In("rm_loop_buffer", "claim_has_a_free_address", "has_room_o = «used_q < (ADDRESS_BITS + 1)'(Depth - 2)»", "1'b1"),
	seeded.In("rm_loop_control", "report_is_for_an_unfinished_frame", "(«back_address_q»)", "@ - ADDRESS_BITS'(back_passes_q != 1)"),
	seeded.In("rm_loop_buffer", "first_reports_come_in_order", "if («first_report»)", "1'b0"),
	seeded.In("rm_loop_verdict", "first_report_stores_a_word", "better || «no_best_q»", "1'b0"),
}

func TestEachAssertionOfTheDecoderFires(t *testing.T) {
	t.Parallel()
	d := with(fast(5, 2), lanes(4), fht)
	var frames []rm.Frame
	for _, word := range mixedWords(t, d.Code(), 1000) {
		frames = append(frames, rm.Frame{Bits: word})
	}
	expectEachAssertionFires(t, d, frames, rtl.Hard, Sources(t, rtl.Common, rtl.Hard), decoderBreaches)
}

func TestEachAssertionOfTheLoopFires(t *testing.T) {
	t.Parallel()
	d := softDesign(3, 2, 3, 1, 4, 0, 2)
	expectEachAssertionFires(t, d, mixedFrames(d, 1000), rtl.Loop, loopSources(t, d.Name), loopBreaches)
}

// buildBreached builds the bench with every breach behind its switch. The sources go to a fixed place,
// so that the build is kept from one run to the next.
func buildBreached(t *testing.T, d design.Design, paths []string, breaches []seeded.Fault) (bench string) {
	t.Helper()
	dir, files, args := filepath.Join(testenv.CacheDir(), "benches", "breached", d.Name), map[string][]byte{}, Overrides(d)
	for _, path := range paths {
		copied := filepath.Join(dir, filepath.Base(path))
		files[copied], args = must(os.ReadFile(path)), append(args, copied)
	}
	err := errors.Join(seeded.Switch(files, breaches...), os.MkdirAll(dir, 0o755))
	for path, text := range files {
		err = errors.Join(err, os.WriteFile(path, text, 0o644))
	}
	if err != nil {
		t.Fatal(err)
	}
	return Build(t, "rm_decoder_tb", args...)
}

// expectEachAssertionFires runs the bench once for each assertion in a folder of rtl/, with its breach live.
func expectEachAssertionFires(t *testing.T, d design.Design, frames []rm.Frame, folder string, paths []string, breaches []seeded.Fault) {
	t.Helper()
	bench, dir := buildBreached(t, d, paths, breaches), t.TempDir()
	streamFrames(t, d, frames, bench, "+gaps=300", "+stalls=400")
	if err := os.WriteFile(filepath.Join(dir, "words.hex"), []byte(hexLines(d, frames)), 0o644); err != nil {
		t.Fatal(err)
	}
	label := regexp.MustCompile(`(\w+) *:\s*assert\b`)
	for _, file := range Sources(t, folder) {
		for _, match := range label.FindAllStringSubmatch(string(must(os.ReadFile(file))), -1) {
			i := slices.IndexFunc(breaches, func(f seeded.Fault) bool { return f.Name == match[1] })
			if i < 0 {
				t.Fatalf("no fault breaks the assertion %s", match[1])
			}
			cmd := exec.CommandContext(t.Context(), bench, "+frames=1000", "+gaps=300", "+stalls=990")
			cmd.Dir, cmd.Env = dir, append(os.Environ(), breaches[i].Env())
			if out, err := cmd.CombinedOutput(); err == nil || !regexp.MustCompile(`Assertion failed in \S+\.`+match[1]).Match(out) {
				t.Errorf("%s did not fire: the bench ended with %v\n%s", match[1], err, out)
			}
		}
	}
}
