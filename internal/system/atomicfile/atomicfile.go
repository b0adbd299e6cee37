// Package atomicfile writes files so that a reader sees the old content or the new, never a part,
// even after a power cut.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/natefinch/atomic"

	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// Write replaces the file at path with what fill writes, creating missing folders. If fill fails,
// the old file stays. A link is followed, and a device or pipe such as /dev/stdout is written in
// place.
func Write(path string, fill func(io.Writer) error) error {
	if isStream(path) {
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return cannotWrite(path, err)
		}
		return errors.Join(fillBuffered(path, file, fill), file.Close())
	}
	target, file, err := createBeside(path)
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(file.Name()) }()
	err = fillDurably(path, file, fill)
	if closeErr := file.Close(); err == nil && closeErr != nil {
		err = cannotWrite(path, closeErr)
	}
	if err != nil {
		return err
	}
	if err := atomic.ReplaceFile(file.Name(), target); err != nil {
		return cannotWrite(path, err)
	}
	// Syncing the folder makes the rename durable. Not every system can, so an error is ignored.
	if dir, err := os.Open(filepath.Dir(target)); err == nil {
		_ = errors.Join(syncFile(dir), dir.Close())
	}
	return nil
}

// Check reports whether Write could create path, so that a long run can refuse before it starts.
func Check(path string) error {
	if isStream(path) {
		return nil
	}
	_, file, err := createBeside(path)
	if err != nil {
		return err
	}
	return errors.Join(file.Close(), os.Remove(file.Name()))
}

// SameFile reports whether two paths lead to one file that exists.
func SameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// isStream reports whether path must be written in place: a device, a pipe, or the file that this
// process prints to. Replacing that file would lose everything else that is printed there.
func isStream(path string) bool {
	info, err := os.Stat(path)
	if err != nil || info.IsDir() {
		return false
	}
	for _, output := range []*os.File{os.Stdout, os.Stderr} {
		if own, err := output.Stat(); err == nil && os.SameFile(info, own) {
			return true
		}
	}
	return !info.Mode().IsRegular()
}

// resolve follows links, as far as they lead to a file that exists.
func resolve(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

// createBeside opens a temporary file in the folder of the file that path leads to.
func createBeside(path string) (target string, file *os.File, err error) {
	if path == "" || os.IsPathSeparator(path[len(path)-1]) {
		return "", nil, cannotWrite(path, errors.New("it names no file"))
	}
	target = resolve(path)
	mode := fs.FileMode(0o666)
	if info, err := os.Stat(target); err == nil {
		if info.IsDir() {
			return "", nil, cannotWrite(path, errors.New("it is a folder"))
		}
		mode = info.Mode().Perm()
	}
	dir := filepath.Dir(target)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return "", nil, cannotWrite(path, err)
	}
	file, err = os.OpenFile(filepath.Join(dir, ".rmfpga-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return "", nil, cannotWrite(path, err)
	}
	return target, file, nil
}

// A namedWriter reports its errors under the user's name for the file.
type namedWriter struct {
	path string
	file *os.File
}

func (w namedWriter) Write(data []byte) (int, error) {
	n, err := w.file.Write(data)
	if err != nil {
		err = cannotWrite(w.path, err)
	}
	return n, err
}

func fillBuffered(path string, file *os.File, fill func(io.Writer) error) error {
	buffer := bufio.NewWriter(namedWriter{path, file})
	if err := fill(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// syncFile is a variable so that a test can watch it.
var syncFile = (*os.File).Sync

// fillDurably syncs the file, or a power cut after the rename could leave it empty.
func fillDurably(path string, file *os.File, fill func(io.Writer) error) error {
	if err := fillBuffered(path, file, fill); err != nil {
		return err
	}
	// Some network and user-space file systems have no sync.
	if err := syncFile(file); err != nil && !errors.Is(err, errors.ErrUnsupported) && !errors.Is(err, syscall.EINVAL) {
		return cannotWrite(path, err)
	}
	return nil
}

// cannotWrite names the user's path rather than the temporary one.
func cannotWrite(path string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return &exit.WriteError{Path: path, Err: err}
}
