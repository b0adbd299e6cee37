package seeded

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/rm"
)

// Each of these edits breaks what the assertion of its name guards. In RM(3,1) a frame has 8 bits and
// a result 24, which tells the queues apart.
var deviceBreaches = map[string][]edit{
	"link/rm_packet_rx.sv": {
		{"held_request_stands", "&& «!hold_i»", "1'b1"},
		{"end_follows_the_bytes", "byte_valid_o <= «plain_valid_q && held_valid_q[0]»", "@ || plain_end_q"},
	},
	"link/rm_reply_builder.sv": {
		{"offer_stands", "step = «!out_valid_o || out_ready_i»", "1'b1"},
		{"one_reader_of_frames", "word_ready_o = «step && last_byte_q && section_q == WORD»", "@ || section_q == NOTHING"},
	},
	"common/rm_fifo.sv": {
		{"no_frame_is_lost", "= «!stored_q[ADDRESS_BITS]»", "@ && !(WIDTH == 8 && ADDRESS_BITS == 8)"},
		{"no_result_is_lost", "= «!stored_q[ADDRESS_BITS]»", "@ && WIDTH != 24"},
	},
	"link/rm_core_address.sv": {{"one_core_replies", "answers_o <= «named_q» ||", "@ || to_all_q"}},
	"device/rm_server.sv": {
		{"one_reply_at_a_time", "start_i(«reply && answers»)", "@ || reply_valid_o"},
		{"one_request_at_a_time", "drop_i(«drop» ||", "@ || reply"},
	},
	"device/rm_dispatcher.sv": {
		{"one_order_at_a_time", "&& «kind_i == rm_link_pkg::Go»", "1'b1"},
		{"a_burst_has_the_queues", "accepted && «kind_i == rm_link_pkg::Decode»", "@ || is_poll_q"},
	},
	"device/rm_run_control.sv": {
		{"one_state", "if («seed_o && time_up»)", "seed_o"},
		{"a_faulty_decoder_is_not_fed", "if («fault») {", "feed_o"},
	},
	"selftest/rm_selftest.sv": {
		{"no_codeword_is_lost", "out_ready_i(«result_valid_q»)", "1'b0"},
		{"no_frame_after_the_last", "&& «!generating»", "1'b1"},
	},
}

func TestEachAssertionOfTheDeviceFires(t *testing.T) {
	testenv.Tool(t, "verilator")
	var faults []fault
	for file, edits := range deviceBreaches {
		for _, e := range edits {
			faults = append(faults, fault{edit: e, file: file})
		}
	}
	// A fixed order keeps the model in the cache.
	slices.SortFunc(faults, func(a, b fault) int { return strings.Compare(a.name, b.name) })
	for i := range faults {
		faults[i].number = i + 1
	}
	dir := filepath.Join(t.TempDir(), "rtl")
	writeSwitched(t, dir, faults)
	if err := exercise(t, dir, 0); err != nil {
		t.Fatalf("with no breach: %v", err)
	}

	tree, err := rtl.Load("")
	check(t, err)
	label := regexp.MustCompile(`(\w+) *:\s*assert\b`)
	for _, file := range tree.Files(rtl.Common, rtl.Link, rtl.SelfTest, rtl.Device) {
		for _, match := range label.FindAllStringSubmatch(string(tree.Read(file)), -1) {
			live := 1 + slices.IndexFunc(faults, func(f fault) bool { return f.name == match[1] })
			if err := exercise(t, dir, live); !strings.Contains(fmt.Sprint(err), "."+match[1]) {
				t.Errorf("%s did not fire: the run ended with %v", match[1], err)
			}
		}
	}
}

// exercise runs a stream and a self-test on a model of two cores, and looks at no result.
func exercise(t *testing.T, rtlDir string, live int) error {
	t.Setenv(switchVariable, strconv.Itoa(live))
	device, err := host.Connect(t.Context(), host.Target{Design: "-m 3 -r 1 --cores 2", RTL: rtlDir, CacheDir: testenv.CacheDir()})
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
