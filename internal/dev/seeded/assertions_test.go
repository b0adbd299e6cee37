package seeded

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/rm"
)

var cores31 = &device{request: design.Ask("-m 3 -r 1 --cores 2")}

// Each of these edits breaks what the assertion of its name guards. In RM(3,1) a frame has 8 bits and
// a result 24, which tells the queues apart.
var deviceBreaches = []group{
	{"rm_packet_rx", cores31, []edit{
		{"held_request_stands", "&& «!hold_i»", "1'b1"},
		{"end_follows_the_bytes", "byte_valid_o <= «plain_valid_q && held_valid_q[0]»", "@ || plain_end_q"},
	}},
	{"rm_reply_builder", cores31, []edit{
		{"offer_stands", "!step_q && («!out_valid_o || out_ready_i»)", "1'b1"},
		{"one_reader_of_frames", "word_ready_o <= «step_q && last_byte_q && section_q == WORD»", "@ || section_q == NOTHING"},
	}},
	{"rm_fifo", cores31, []edit{
		{"no_frame_is_lost", "= «!stored_q[ADDRESS_BITS]»", "@ && !(WIDTH == 8 && ADDRESS_BITS == 8)"},
		{"no_result_is_lost", "= «!stored_q[ADDRESS_BITS]»", "@ && WIDTH != 24"},
	}},
	{"rm_core_address", cores31, []edit{{"one_core_replies", "answers_o <= «named_q» ||", "@ || to_all_q"}}},
	{"rm_server", cores31, []edit{
		{"one_reply_at_a_time", "start_i(«reply && answers»)", "@ || reply_valid_o"},
		{"one_request_at_a_time", "drop_i(«drop» ||", "@ || reply"},
	}},
	{"rm_dispatcher", cores31, []edit{
		{"one_order_at_a_time", "&& «kind_i == rm_link_pkg::Go»", "1'b1"},
		{"a_burst_has_the_queues", "accepted && «kind_i == rm_link_pkg::Decode»", "@ || is_poll_q"},
	}},
	{"rm_run_control", cores31, []edit{
		{"one_state", "if («seed_o && time_up»)", "seed_o"},
		{"a_faulty_decoder_is_not_fed", "if («fault») {", "feed_o"},
	}},
	{"rm_selftest", cores31, []edit{
		{"no_codeword_is_lost", "out_ready_i(«result_valid_q»)", "1'b0"},
		{"no_frame_after_the_last", "&& «!generating»", "1'b1"},
	}},
}

func TestEachAssertionOfTheDeviceFires(t *testing.T) {
	testenv.Tool(t, "verilator")
	faults, dir := list(deviceBreaches), t.TempDir()
	writeFiles(t, dir, switchedRTL(t, faults))
	if err := exercise(t, dir, Fault{}); err != nil {
		t.Fatalf("with no breach: %v", err)
	}

	tree, err := rtl.Load("")
	check(t, err)
	label := regexp.MustCompile(`(\w+) *:\s*assert\b`)
	for _, file := range tree.Files(rtl.Common, rtl.Link, rtl.SelfTest, rtl.Device) {
		for _, match := range label.FindAllStringSubmatch(string(tree.Read(file)), -1) {
			live := faults[max(0, slices.IndexFunc(faults, func(f listedFault) bool { return f.Name == match[1] }))].Fault
			if err := exercise(t, dir, live); !strings.Contains(fmt.Sprint(err), "."+match[1]) {
				t.Errorf("%s did not fire: the run ended with %v", match[1], err)
			}
		}
	}
}

// exercise runs a stream and a self-test on a model of two cores, and looks at no result.
func exercise(t *testing.T, rtlDir string, live Fault) error {
	t.Setenv(Variable, live.Number())
	device, err := host.Connect(t.Context(), host.Target{Settings: cores31.request.Settings, RTL: rtlDir, CacheDir: testenv.CacheDir()})
	if err != nil {
		return err
	}
	left := 500
	err = device.Stream(t.Context(), func() (rm.Word, bool) {
		left--
		return rm.NewWord(8), left >= 0
	}, func(rm.Word, host.Result) error { return nil })
	if err == nil {
		_, err = device.SelfTest(t.Context(), host.SelfTest{Frames: 20_000, P: 0.1})
	}
	return errors.Join(err, device.Close())
}
