package main

import (
	"encoding/xml"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// offeredModule matches the files of the modules that an export invites users to instantiate.
var offeredModule = regexp.MustCompile(`(?m)\b(rm_\w*(?:decoder|encoder))\.s?v$`)

// literalParameter matches a parameter whose default is a plain number.
var literalParameter = regexp.MustCompile(`(?m)^\s*parameter\b.*\b(\w+)\s*= (\d+),?\s*(?://.*)?$`)

// Users may connect by position, so whatever is new comes last. A new input would float.
func TestReleasedModulesKeepTheirPortsAndParameters(t *testing.T) {
	forEachReleasedDesign(t, func(t *testing.T, dir, flags string) {
		runIn(t, dir, exit.Pass, "export --out today"+flags)
		list, err := os.ReadFile(filepath.Join(dir, "export", "files.f"))
		if err != nil {
			t.Fatal(err)
		}
		modules := offeredModule.FindAllStringSubmatch(string(list), -1)
		if len(modules) < 4 {
			t.Fatalf("found only %q", modules)
		}
		for _, match := range modules {
			module := match[1]
			if module == "rm_ipa_decoder" && !strings.HasSuffix(flags, " fast") {
				continue // Other designs' exports held the hard decoder, but did not offer it.
			}
			old, now := elaborate(t, filepath.Join(dir, "export"), module), elaborate(t, filepath.Join(dir, "today"), module)
			for _, lists := range [][2][]string{{old.parameters, now.parameters}, {old.ports, now.ports}} {
				if was, is := lists[0], lists[1]; len(is) < len(was) || !slices.Equal(is[:len(was)], was) {
					t.Errorf("%s declared\n%q\nand now declares\n%q", module, was, is)
				}
			}
			for _, port := range now.ports[min(len(old.ports), len(now.ports)):] {
				if strings.HasPrefix(port, "input") {
					t.Errorf("%s has the new %s", module, port)
				}
			}
		}
	})
}

// A moduleHeader lists a module's parameters with their defaults, and its ports with their widths.
type moduleHeader struct{ parameters, ports []string }

// elaborate asks Verilator for the header of one of an export's modules, so that what is compared is
// its meaning and not its spelling.
func elaborate(t *testing.T, export, module string) (header moduleHeader) {
	t.Helper()
	files, _ := filepath.Glob(filepath.Join(export, "rtl", "*", module+".*v"))
	if len(files) != 1 {
		t.Fatalf("%s is in the files %q of %s", module, files, export)
	}
	source, err := os.ReadFile(files[0])
	if err != nil {
		t.Fatal(err)
	}
	work := t.TempDir()
	args := []string{"--xml-only", "--Mdir", work, "-Wno-fatal", "-f", "files.f", "--top-module", module}
	// The default code is slow to elaborate, so a small one takes its place.
	defaults := map[string]string{}
	for _, literal := range literalParameter.FindAllStringSubmatch(string(source), -1) {
		if small, ok := map[string]string{"M": "4", "R": "2"}[literal[1]]; ok {
			args, defaults[literal[1]] = append(args, "-G"+literal[1]+"="+small), literal[2]
		}
	}
	cmd := exec.CommandContext(t.Context(), "verilator", args...)
	cmd.Dir = export
	if out, err := cmd.CombinedOutput(); strings.Contains(string(out), "Invalid option: --xml-only") {
		t.Skip("this Verilator no longer writes XML")
	} else if err != nil {
		t.Fatalf("verilator %v: %v\n%s", args, err, out)
	}

	var netlist struct {
		Modules []struct {
			IsTop     bool `xml:"topModule,attr"`
			Variables []struct {
				Name        string `xml:"name,attr"`
				Type        string `xml:"dtype_id,attr"`
				Direction   string `xml:"dir,attr"`
				IsParameter bool   `xml:"param,attr"`
				Value       struct {
					Text string `xml:"name,attr"`
				} `xml:"const"`
			} `xml:"var"`
		} `xml:"netlist>module"`
		Types []struct {
			ID    string `xml:"id,attr"`
			Left  int    `xml:"left,attr"`
			Right int    `xml:"right,attr"`
		} `xml:"netlist>typetable>basicdtype"`
	}
	text, err := os.ReadFile(filepath.Join(work, "V"+module+".xml"))
	if err := errors.Join(err, xml.Unmarshal(text, &netlist)); err != nil {
		t.Fatal(err)
	}
	ranges := map[string]string{}
	for _, dataType := range netlist.Types {
		ranges[dataType.ID] = fmt.Sprintf("[%d:%d]", dataType.Left, dataType.Right)
	}
	for _, m := range netlist.Modules {
		for _, v := range m.Variables {
			if _, value, _ := strings.Cut(v.Value.Text, "h"); m.IsTop && v.IsParameter {
				if byDefault, ok := defaults[v.Name]; ok {
					value = byDefault
				}
				header.parameters = append(header.parameters, v.Name+" = "+value)
			} else if m.IsTop && v.Direction != "" {
				header.ports = append(header.ports, v.Direction+" "+ranges[v.Type]+" "+v.Name)
			}
		}
	}
	if len(header.parameters) == 0 || len(header.ports) == 0 {
		t.Fatalf("found no header of %s", module)
	}
	return header
}
