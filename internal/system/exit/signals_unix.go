//go:build unix

package exit

import (
	"os"
	"syscall"
)

// fatalSignals would end a Go program, or warn that the system is about to. Those that name a fault
// arrive here only if another process sent them; a real fault still crashes the program.
var fatalSignals = []os.Signal{
	syscall.SIGINT, syscall.SIGTERM, syscall.SIGQUIT, syscall.SIGXCPU, syscall.SIGABRT,
	syscall.SIGILL, syscall.SIGTRAP, syscall.SIGBUS, syscall.SIGFPE, syscall.SIGSEGV, syscall.SIGSYS,
}
