package export

import (
	"errors"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// The limit on a file's size stands in for a full disk.
func TestAFailedWriteIsTroubleAndNamesTheUsersFile(t *testing.T) {
	dir := t.TempDir()
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit); err != nil {
		t.Fatal(err)
	}
	lowerErr := syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: 1 << 20, Max: limit.Max})
	err := Folder{"tb/large.txt": make([]byte, 2<<20)}.Write(dir, false, t.Errorf)
	if err := errors.Join(lowerErr, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit)); err != nil {
		t.Fatal(err)
	}
	if exit.Status(err) != exit.Device || !strings.Contains(err.Error(), filepath.Join(dir, "tb", "large.txt")) ||
		strings.Contains(err.Error(), ".rmfpga-") {
		t.Errorf("got status %d: %v", exit.Status(err), err)
	}
}
