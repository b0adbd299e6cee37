package rmfpga_test

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/rmfpga/rmfpga"

// layers lists the folders from the top down, as docs/contributing.md draws them. A package may import
// its own folder, and the layers below it.
var layers = [][]string{
	{"cmd", "bindings", "internal/dev"},
	{"internal/measure"},
	{"verify"},
	{"host"},
	{"internal/fpga"},
	{"link", "internal/wire", "internal/traffic", "internal/files"},
	{"rm", "internal/system", "."},
	{"internal/kernel"},
}

// place returns a package's folder in layers, and its distance from the top.
func place(t *testing.T, pkg string) (folder string, depth int) {
	t.Helper()
	path := strings.TrimPrefix(strings.TrimPrefix(pkg, module), "/")
	for depth, folders := range layers {
		for _, folder := range folders {
			if strings.HasPrefix(path+"/", folder+"/") || path == "" && folder == "." {
				return folder, depth
			}
		}
	}
	t.Fatalf("%s is in no layer", pkg)
	return "", 0
}

func TestImportsRunOneWay(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...").Output()
	if err != nil {
		t.Fatal(err)
	}
	packages := slices.Collect(strings.Lines(string(out)))
	for _, line := range packages {
		names := strings.Fields(line)
		folder, depth := place(t, names[0])
		for _, imported := range names[1:] {
			if !strings.HasPrefix(imported, module) {
				continue
			}
			if other, otherDepth := place(t, imported); other != folder && otherDepth <= depth {
				t.Errorf("%s imports %s, which is not in a lower layer", names[0], imported)
			}
		}
	}
	internal, err := os.ReadDir("internal")
	if err != nil || len(internal) > 8 || len(packages) > 38 {
		t.Errorf("%d packages and %d folders in internal/, where 38 and 8 are the most that a reader can survey: %v",
			len(packages), len(internal), err)
	}
}
