package fpga

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/rtltest"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

// wiring says what each port that a top may have is joined to in the bench.
var wiring = map[string]string{
	"clk_i": "clk", "clk_p_i": "clk", "clk_n_i": "!clk", "button_i": "pressed", "button_ni": "!pressed",
	"uart_rx_i": "tx", "uart_tx_o": "rx", "uart_cts_no": "cts", "led_o": "led",
	"wifi_gpio0_o": "gpio0", "wifi_gpio0_v316_i": "1'b1",
}

// label names a target in the bench's log.
func label(target Target) string { return target.Board.Name + "-" + target.Design.Name }

// bench returns a module that holds each target's top and its surroundings, to compile them at once.
func bench(t *testing.T, targets []Target) string {
	t.Helper()
	text := fmt.Sprintf("module bench;\nlogic [%d:0] done;\n", len(targets)-1)
	for i, target := range targets {
		var parameters, connections []string
		for _, p := range target.Parameters() {
			parameters = append(parameters, fmt.Sprintf(".%s(%s)", p.Name, p.Value))
		}
		ports := topPorts(t, target)
		for port := range ports {
			connections = append(connections, fmt.Sprintf(".%s(%s)", port, wiring[port]))
		}
		slices.Sort(connections)
		text += fmt.Sprintf("if (1) begin : g_%d\nlogic clk, pressed, tx, rx;\nlogic [%d:0] led;\n", i, ports["led_o"]-1)
		if ports["uart_cts_no"] > 0 {
			text += "logic cts;\ninitial #1000 if (cts) $fatal(1, \"CTS holds the host back\");\n"
		}
		if target.Board.Family == ECP5 {
			text += "logic gpio0;\ninitial #1 if (!gpio0) $fatal(1, \"the ESP32 may load its own bitstream\");\n"
		}
		text += fmt.Sprintf("rm_board_host #(%q, %.1f, %d) u_host (clk, pressed, tx, rx, led[3:0], done[%d]);\n",
			label(target), target.Board.InputMHz, target.Baud, i)
		text += fmt.Sprintf("%s #(%s) u_top (%s);\nend\n",
			target.Board.Top, strings.Join(parameters, ", "), strings.Join(connections, ", "))
	}
	return text + "initial begin wait (&done); $finish; end\ninitial #1000000 $fatal(1, \"a board is silent\");\nendmodule\n"
}

func buildBench(t *testing.T, targets []Target) (program string) {
	t.Helper()
	dir := t.TempDir()
	top := filepath.Join(dir, "bench.sv")
	if err := os.WriteFile(top, []byte("/* verilator lint_off UNUSED */\n"+bench(t, targets)), 0o644); err != nil {
		t.Fatal(err)
	}
	var tops []string
	for _, target := range targets {
		tops = append(tops, target.Board.Top)
	}
	args := append([]string{
		"--binary", "--timing", "-Wall", "--timescale", "1ns/1ps", "--output-split", "0", "--Mdir", dir,
		"-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0", "--top-module", "bench", "-y", testenv.Root("rtl", "boards", "cells"),
	}, rtltest.Used(t, targets[0].Design, tops...)...)
	args = append(args, "testdata/rm_board_host.sv", top)
	if out, err := exec.CommandContext(t.Context(), testenv.Tool(t, "verilator"), args...).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return filepath.Join(dir, "Vbench")
}

// play runs the bench with the requests, and presses the reset button before the last one.
func play(t *testing.T, program string, requests []wire.Packet) (log string) {
	t.Helper()
	var script []byte
	for i, request := range requests {
		if i == len(requests)-1 {
			script = append(script, "200\n"...)
		}
		request.Session, request.Sequence = 7, uint16(i)
		for _, b := range request.Encode() {
			script = fmt.Appendf(script, "%02x\n", b)
		}
		script = append(script, "100\n"...)
	}
	cmd := exec.CommandContext(t.Context(), program, "+verilator+rand+reset+2")
	cmd.Dir = filepath.Dir(program)
	if err := os.WriteFile(filepath.Join(cmd.Dir, "script.hex"), append(script, "300\n"...), 0o644); err != nil {
		t.Fatal(err)
	}
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return string(out)
}

func logged(log, name, kind string) []byte {
	var values []byte
	for _, match := range regexp.MustCompile(`(?m)^`+name+` `+kind+` (\w+)$`).FindAllStringSubmatch(log, -1) {
		value, _ := strconv.ParseUint(match[1], 16, 8)
		values = append(values, byte(value))
	}
	return values
}

// The bench's UART keeps real time, so a top whose clock is not the one it claims stays silent.
func TestEveryTopDecodesThroughItsPins(t *testing.T) {
	softTops := everyTop(t, design.Ask("--design soft -m 2 -r 1 --llr-bits 3 --accept 9 --agree 2 --cores 2"))
	checkTops(t, buildBench(t, softTops), softTops, rm.Frame{Values: rm.Values{-3, 1, -4, -2}})
}

func everyTop(t *testing.T, request design.Request) (targets []Target) {
	t.Helper()
	for _, b := range Boards() {
		if !slices.ContainsFunc(targets, func(other Target) bool {
			return other.Board.Top == b.Top && other.Board.InputMHz == b.InputMHz
		}) {
			target := resolve(t, Request{Board: b.Name, Design: request})
			target.Baud = 5_000_000 // beyond any bridge, to keep the simulation short
			targets = append(targets, target)
		}
	}
	return targets
}

// checkTops has the last core of each top decode a frame, before and after a reset.
func checkTops(t *testing.T, program string, targets []Target, frame rm.Frame) {
	t.Helper()
	d := targets[0].Design
	golden, _ := d.Golden(1)
	want, _ := golden.DecodeFrames([]rm.Frame{frame})
	profile, body := wire.NewProfile(d.Design, d.Cores), wire.AppendFrame(nil, d.Design, frame)
	decode := wire.Packet{Kind: wire.Decode, Body: profile.Address(d.CoreCount()-1, body)}
	log := play(t, program, []wire.Packet{
		{Kind: wire.Identify}, {Kind: wire.Open, Body: profile.Address(wire.EveryCore, nil)}, decode, decode,
	})

	for _, target := range targets {
		name := label(target)
		replies := new(wire.Scanner).Scan(logged(log, name, "byte"))
		if len(replies) != 4 {
			t.Fatalf("%s: %d replies in\n%s", name, len(replies), log)
		}
		id, err := wire.ParseProfile(replies[0].Body[1:])
		if err != nil || id.Design != d.Design || id.Version != profile.Version || id.Cores != profile.Cores ||
			int(id.ClockHz) != target.Clock.Hz || id.RTLHash != target.Hash() || id.Simulated {
			t.Errorf("%s: identity %+v, %v", name, id, err)
		}
		if !bytes.HasSuffix(replies[2].Body, wire.LayoutOf(d.Design).Append(nil, want[0])) {
			t.Errorf("%s: reply %x does not end in %+v", name, replies[2].Body, want[0])
		}
		if wire.Status(replies[3].Body[0]) != wire.StatusNoSession {
			t.Errorf("%s: the session outlived the reset button", name)
		}
		if leds := logged(log, name, "leds"); leds[0]&1 != 0 || leds[2]&1 != 1 || leds[3]&1 != 0 {
			t.Errorf("%s: LED 0 does not follow the session: %x", name, leds)
		}
	}
}
