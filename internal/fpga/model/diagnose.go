package model

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// designStopped matches what Verilator prints when the RTL itself ends the run: a failed assertion,
// $stop, $fatal, $finish, or logic that does not settle. Each names a line of the RTL.
var designStopped = regexp.MustCompile(`(%Error|%Fatal)\S*: \S+\.s?vh?:\d+|\.s?vh?:\d+: Verilog \$finish`)

// ending returns the error for a model that has exited. It is a failure of the design if the RTL stopped
// the simulation, and a device error if the process was killed or ran out of memory.
func ending(waitErr error, lastWords string) error {
	if designStopped.MatchString(lastWords) {
		return exit.Failf("the design stopped%s", lastWords)
	}
	return exit.Devicef("the model stopped (%v)%s", waitErr, lastWords)
}

// Diagnose says why the model stopped answering. It has no cable that could fail, so the design is at
// fault unless the process is getting no CPU time. It returns nil if a test has reset the model.
func (m *Model) Diagnose() error {
	select {
	case <-m.exited:
		return m.failure
	default:
	}
	if m.disturbed.Load() {
		return nil
	}
	if isHeldUp(m.process.Pid) {
		return exit.Devicef("the model is getting no time to run: check that the machine is not overloaded or out of memory")
	}
	return exit.Failf("the design hangs, or has lost its session: to see where, run again with --trace wave.vcd")
}

// isHeldUp reports whether a process is stopped, or wants to run but hardly does. Only Linux tells.
func isHeldUp(pid int) bool {
	const watch, fewestTicks = 500 * time.Millisecond, 3 // of 50
	before, ticksBefore, err := processState(pid)
	time.Sleep(watch)
	after, ticksAfter, laterErr := processState(pid)
	return errors.Join(err, laterErr) == nil && before != "S" && after != "S" && ticksAfter-ticksBefore < fewestTicks
}

// processState returns a process's state letter and its CPU time. See proc_pid_stat(5).
func processState(pid int) (state string, ticks int, err error) {
	stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	fields := strings.Fields(string(stat[strings.LastIndexByte(string(stat), ')')+1:]))
	if err != nil || len(fields) < 13 {
		return "", 0, errors.Join(err, errors.ErrUnsupported)
	}
	user, err := strconv.Atoi(fields[11])
	system, systemErr := strconv.Atoi(fields[12])
	return fields[0], user + system, errors.Join(err, systemErr)
}
