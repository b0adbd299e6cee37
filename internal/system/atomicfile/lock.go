package atomicfile

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"syscall"

	"github.com/gofrs/flock"

	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// Lock reserves path for this run until unlock is called, or the process ends. It refuses a path that
// cannot be written or that another run holds, under any of its names.
func Lock(path string) (unlock func(), err error) {
	if isStream(path) {
		return func() {}, nil
	}
	// A full disk is not bad usage, and the first write will report it.
	if err := Check(path); err != nil && !errors.Is(err, syscall.ENOSPC) && !errors.Is(err, syscall.EDQUOT) {
		return nil, exit.Usagef("%w", err)
	}
	// Write replaces the file itself, so the lock is on another beside it.
	dir, name := filepath.Split(resolve(path))
	hash := sha256.Sum256([]byte(name))
	for {
		lock := flock.New(dir+fmt.Sprintf(".rmfpga-%x.lock", hash[:8]), flock.SetPermissions(0o666))
		locked, err := lock.TryLock()
		if err != nil { // Some network file systems have no locks, and a run must still work there.
			return func() { _ = os.Remove(lock.Path()) }, nil //nolint:nilerr // The run goes on with no lock.
		}
		if !locked {
			return nil, exit.Usagef("another rmfpga is writing %s: wait for it, or name another file", path)
		}
		// The last holder may have removed the lock's file just after we opened it.
		held, heldErr := lock.Stat()
		named, namedErr := os.Stat(lock.Path())
		if heldErr != nil || namedErr == nil && os.SameFile(held, named) {
			return func() { release(lock) }, nil //nolint:nilerr // A lock that cannot be checked is still held.
		}
		_ = lock.Close()
	}
}

func release(lock *flock.Flock) {
	err := os.Remove(lock.Path())
	_ = lock.Close()
	if err != nil { // Windows removes no file that is open.
		_ = os.Remove(lock.Path())
	}
}

// Supersede is Write for a file whose old content must not outlast the call, such as an earlier run's
// verdict. It removes the file if it cannot write it. A pipe or device holds nothing old, and gets nothing.
func Supersede(path string, fill func(io.Writer) error) error {
	if isStream(path) {
		return nil
	}
	err := Write(path, fill)
	if err != nil {
		_ = os.Remove(resolve(path))
	}
	return err
}
