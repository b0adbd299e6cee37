package main

import (
	"github.com/spf13/cobra"

	"github.com/rmfpga/rmfpga/host"
	"github.com/rmfpga/rmfpga/internal/measure/doctor"
)

func init() { register(newDoctorCommand) }

func newDoctorCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "doctor",
		Short: "Check tools, ports, permissions, link and bitstream",
		Long: `Doctor says what is wrong and how to mend it. It exits 3 if the device asked for cannot be
used: the model by default, or the one that --board or --port names. It exits 1 if the device's
answers show a wrong design. What only other commands need is a note. It opens no port unless
--board or --port is given.`,
		Example: `  rmfpga doctor
  rmfpga doctor --board vc709
  rmfpga doctor --udev-rule | sudo tee /etc/udev/rules.d/70-rmfpga.rules`,
	}
	device := addDeviceFlags(cmd)
	rtlDir := cmd.Flags().String("rtl", "", "expect a bitstream built from the RTL in `DIR`")
	cacheDir := cmd.Flags().String("cache-dir", "", "check the model cache in `DIR` (default: the user's cache folder)")
	printRule := cmd.Flags().Bool("udev-rule", false, "print the udev rule for the boards, and check nothing")
	reports := addReportFlags(cmd)

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		if *printRule {
			rule, err := doctor.UdevRule()
			if err == nil {
				_, err = cmd.OutOrStdout().Write(rule)
			}
			return err
		}
		ctx, cancel := device.withTimeout(cmd.Context())
		defer cancel()
		return reports.run(func(why error) any { return doctor.Unfinished(why) }, func() (any, string, error) {
			report, err := doctor.Run(ctx, doctor.Options{
				Target: host.Target{Board: device.board, Port: device.port, Baud: device.baud, Strict: device.strict,
					RTL: *rtlDir, CacheDir: *cacheDir},
				Out: cmd.OutOrStdout(),
			})
			return report, "", err
		})
	}
	return cmd
}
