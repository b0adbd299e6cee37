//go:build unix

package model

import "syscall"

// ownGroup starts the model in its own process group, so that Ctrl-C does not reach it. Otherwise it
// could die before we notice the interrupt, which would be reported as a broken device.
func ownGroup() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }
