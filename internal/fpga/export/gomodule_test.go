package export

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rmfpga/rmfpga/internal/dev/testenv"
	"github.com/rmfpga/rmfpga/internal/fpga/design"
	"github.com/rmfpga/rmfpga/internal/fpga/model"
)

// TestAModuleOutsideTheCheckoutDrivesTheModel follows the manual's section on Go, with no network.
func TestAModuleOutsideTheCheckoutDrivesTheModel(t *testing.T) {
	needVerilator(t)
	page := strings.ReplaceAll(string(must(os.ReadFile(testenv.Root("docs", "export.md")))), "\r\n", "\n")
	program := regexp.MustCompile("(?s)```go\n(.*?)```").FindStringSubmatch(page)[1]
	// The checkout's sums spare Go its checksum server.
	sums := must(os.ReadFile(testenv.Root("go.sum")))
	dir := written(t, Folder{"main.go": []byte(program), "go.sum": sums}, "my module")
	t.Setenv("GOPROXY", "off")
	t.Setenv("GOWORK", "off")
	t.Setenv("CGO_ENABLED", "0")
	for _, line := range regexp.MustCompile(`(?m)^go (mod|get) .*`).FindAllString(page, -1) {
		command := strings.Fields(line)
		command[len(command)-1] = strings.Replace(command[len(command)-1], "../rmfpga", testenv.Root(), 1)
		run(t, dir, true, "", command...)
	}
	run(t, dir, true, "", "go", "build", "-o", "trial")

	d := must(design.Ask("-m 4 -r 2").Resolve())
	ctx, stop := context.WithCancel(t.Context())
	ports := make(chan string, 1)
	var served error
	go func() {
		defer close(ports)
		served = model.ServeTCP(ctx, model.Options{Design: d, CacheDir: testenv.CacheDir()}, "127.0.0.1:0",
			func(port string) { ports <- port })
	}()
	defer func() {
		stop()
		<-ports
	}()
	port, ready := <-ports
	if !ready {
		t.Fatal(served)
	}
	run(t, dir, true, `\ARM\(4,2\) message 10100000000\n[1-9]\d? of 1000 frames failed\n\z`,
		filepath.Join(dir, "trial"), strings.TrimPrefix(port, "tcp://"))
}
