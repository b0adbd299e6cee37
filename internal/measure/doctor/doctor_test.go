package doctor

import (
	"io"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga"
	"github.com/rmfpga/rmfpga/internal/fpga/rtl"
	"github.com/rmfpga/rmfpga/internal/system/exit"
	"github.com/rmfpga/rmfpga/internal/wire"
	"github.com/rmfpga/rmfpga/rm"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// newMachine makes a machine whose only programs are those given, each of which prints its text.
func newMachine(t *testing.T, programs map[string]string) *testenv.Machine {
	dir := t.TempDir()
	for name, text := range programs {
		check(t, os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\necho '"+text+"'\n"), 0o755))
	}
	t.Setenv("PATH", dir)
	t.Setenv("XILINX_VIVADO", "")
	t.Setenv("XDG_CACHE_HOME", t.TempDir())
	return testenv.NewMachine(t).Use()
}

func examine(t *testing.T, o host.Target, status int, patterns ...string) {
	t.Helper()
	var out strings.Builder
	o.Strict = true
	_, err := Run(t.Context(), Options{Target: o, Out: &out})
	if exit.Status(err) != status {
		t.Errorf("got %v, want status %d:\n%s", err, status, &out)
	}
	for _, pattern := range patterns {
		if !regexp.MustCompile("(?m)" + pattern).MatchString(out.String()) {
			t.Errorf("no match for %s in:\n%s", pattern, &out)
		}
	}
}

func TestTheModelsNeedsFailOnlyWhenItIsTheDevice(t *testing.T) {
	machine := newMachine(t, map[string]string{"verilator": "Verilator 4.228 2022-10-01"})
	machine.Write("file", "")
	o := host.Target{CacheDir: filepath.Join(machine.Root, "file")}
	examine(t, o, exit.Device, `^FAIL +verilator .*install 5.006`, `^FAIL +cache`, `--cache-dir`, `^note +yosys .*apt install`)
	o.Board = "vc709"
	examine(t, o, exit.Device, `^note +verilator`, `^note +cache`, `^FAIL +link +no board found`)
}

func TestToolsAreHeldToWhatTheBoardNeeds(t *testing.T) {
	newMachine(t, map[string]string{"yosys": "Yosys 0.9 (git sha1 1979e0b)", "vivado": "vivado v2024.2 (64-bit)",
		"openFPGALoader": "openFPGALoader v0.10.0", "nextpnr-ecp5": "no such option"})
	examine(t, host.Target{Board: "vc709"}, exit.Device,
		`^note +yosys .*too old: install 0.23`, `^ok +vivado +2024.2`, `^note +openFPGALoader .*install 0.13.0`)
	examine(t, host.Target{Board: "ulx3s-85f"}, exit.Device, `^ok +openFPGALoader +0.10.0`, `^note +nextpnr-ecp5 .*no version`)
}

func TestPortsAreListedWithWhatHoldsThem(t *testing.T) {
	machine := newMachine(t, map[string]string{"verilator": "Verilator 5.006", "g++": "g++ 12.2.0", "make": ""})
	machine.Attach("1-1", "10c4:ea60", "")
	machine.Attach("1-2", "0403:6015", os.DevNull)
	machine.Attach("1-3", "0403:6015", "/dev/zero")
	machine.Run(1, "brltty")
	machine.Run(2, "ModemManager")
	machine.Run(3, "minicom", "/dev/zero")
	examine(t, host.Target{}, exit.Pass, `^ok +verilator +5.006, with g\+\+ 12.2.0`,
		`^note +port .*usb:1-1 has no serial port`, `brltty .* is running`, `^ok +port +usb:1-2 .*FT231X`,
		`It is open in minicom \(process 3\)`, `^ok +permissions +you may open usb:1-2`, `^note +ModemManager .*udev`)
}

// serveBoard serves a device that claims to be hardware built from our RTL.
func serveBoard(t *testing.T, toHost testenv.Damage) host.Target {
	code, err := rm.NewCode(4, 2)
	check(t, err)
	tree, err := rtl.Load("")
	check(t, err)
	fake := wire.NewFake(code)
	fake.Simulated = false
	board, err := fpga.LookupBoard("vc709")
	check(t, err)
	fake.RTLHash = fpga.Target{Board: board, RTL: tree}.Hash()
	device := testenv.Damaged(fake, nil, toHost)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		if client, err := listener.Accept(); err == nil {
			go func() { _, _ = io.Copy(client, device) }()
			_, _ = io.Copy(device, client)
			_, _ = device.Close(), client.Close()
		}
	}()
	return host.Target{Board: "vc709", Port: "tcp://" + listener.Addr().String()}
}

func TestANoisyLinkIsNoted(t *testing.T) {
	newMachine(t, nil)
	examine(t, serveBoard(t, nil), exit.Pass, `^ok +link .*no retry`, `^ok +bitstream +RM\(4,2\)`)
	examine(t, serveBoard(t, testenv.Noise(1, 1e-3)), exit.Pass, `^note +link .*packets sent again`, `another cable`)
}

func TestAWrongEchoIsAVerdictOnTheDesign(t *testing.T) {
	newMachine(t, nil)
	code, err := rm.NewCode(4, 2)
	check(t, err)
	fake := wire.NewFake(code)
	fake.Tamper = func(request, reply wire.Packet) []wire.Packet {
		if request.Kind == wire.Echo {
			reply.Body[1] ^= 1
		}
		return []wire.Packet{reply}
	}
	examine(t, host.Target{Port: testenv.Listen(t, fake)}, exit.Fail, `^FAIL +link .*echoed other bytes`)
}
