package exit

import (
	"os"
	"syscall"
)

// Go reports a closed console window, a log-off and a shutdown as SIGTERM.
var fatalSignals = []os.Signal{os.Interrupt, syscall.SIGTERM}
