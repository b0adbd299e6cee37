package rmfpga_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
)

// TestAModuleOutsideTheCheckoutUsesTheModel follows the manual's section on Go, with no network.
func TestAModuleOutsideTheCheckoutUsesTheModel(t *testing.T) {
	testenv.Slow(t)
	page, err := os.ReadFile(testenv.Root("docs", "model.md"))
	if err != nil {
		t.Fatal(err)
	}
	dir, program := t.TempDir(), regexp.MustCompile("(?s)```go\\r?\\n(.*?)```").FindSubmatch(page)[1]
	if err := os.WriteFile(filepath.Join(dir, "main.go"), program, 0o644); err != nil {
		t.Fatal(err)
	}
	var output []byte
	steps := regexp.MustCompile(`(?m)^go mod .*`).FindAllString("go mod init example.com/trial\n"+string(page), -1)
	for _, line := range append(steps, "go run .") {
		args := strings.Fields(line)[1:]
		args[len(args)-1] = strings.Replace(args[len(args)-1], "/path/to/rmfpga", testenv.Root(), 1)
		cmd := exec.CommandContext(t.Context(), "go", args...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOPROXY=off", "GOSUMDB=off", "GOWORK=off", "CGO_ENABLED=0")
		if output, err = cmd.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v\n%s", line, err, output)
		}
	}
	if len(output) == 0 || !strings.Contains(string(program), ") // "+strings.TrimSpace(string(output))) {
		t.Errorf("the program prints %q, which its comment does not show", output)
	}
}
