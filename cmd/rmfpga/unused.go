package main

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rmfpga/rmfpga/internal/files/settings"
	"github.com/rmfpga/rmfpga/internal/fpga"
)

// noteUnusedFlags names each typed flag that the rest of the command line leaves with nothing to do.
// It is no error, since scripts pass one set of flags to many runs.
func noteUnusedFlags(cmd *cobra.Command) {
	set := cmd.Flags()
	value := func(name string) string {
		if flag := set.Lookup(name); flag != nil {
			return flag.Value.String()
		}
		return ""
	}
	is := func(commands ...string) bool { return slices.Contains(commands, cmd.Name()) }
	board, _ := fpga.LookupBoard(value("board")) // The command refuses a wrong name.
	noPort := value("port") == "" && fpga.NamesModel(value("board"))
	sweepsDevice := is("sweep") && (set.Changed("board") || set.Changed("port"))

	for _, rule := range []struct {
		applies bool
		flags   []string
		when    string
	}{
		{is("verify", "bench") && value("vectors") == "", inputFlagNames, "without --vectors"},
		{(is("verify", "bench") || sweepsDevice || is("decode") && set.Changed("board")) && noPort, []string{"baud"}, "on the model"},
		{strings.HasPrefix(value("port"), "tcp://"), []string{"baud"}, "on a socket"},
		{is("doctor") && noPort, []string{"baud", "rtl", "strict"}, "unless --board or --port names a device"},
		{value("udev-rule") == "true", []string{"json"}, "with --udev-rule"},
		{value("baseline") == "", []string{"tolerance"}, "without --baseline"},
		{value("build-only") == "true", []string{"listen"}, "with --build-only"},
		{value("exact") == "true", []string{"errors", "seed"}, "with --exact"},
		{is("sweep") && !sweepsDevice, []string{"cores"}, "in software, where --threads sets the number of CPUs"},
		{settings.Typed(set, "board") || settings.Typed(set, "port"), []string{"kernel"}, "on a device"},
		{is("encode", "decode") && value("board")+value("port") == "", []string{"cores", "rtl", "baud", "timeout", "strict", "trace"}, "in software"},
		{is("build") && board.Family == fpga.Xilinx7, []string{"seed"}, "on Vivado's placer"},
	} {
		for _, name := range rule.flags {
			if rule.applies && settings.Typed(set, name) {
				cmd.PrintErrf("note: --%s has no effect %s\n", name, rule.when)
			}
		}
	}
}
