package doctor

import (
	"github.com/rmfpga/rmfpga"
	"github.com/rmfpga/rmfpga/link"
)

// UdevRule returns the rule that gives users access to the boards.
func UdevRule() ([]byte, error) { return rmfpga.Assets.ReadFile("scripts/70-rmfpga.rules") }

// checkPorts lists the bridges, and opens none. Only the check of the link can fail a port.
func (e *examination) checkPorts() {
	for _, finding := range link.Survey() {
		status := Note
		if finding.OK {
			status = OK
		}
		e.add(finding.Topic, status, "%s", finding.Text)
	}
}
