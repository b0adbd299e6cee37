package main

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rmfpga/rmfpga/internal/files/settings"
	"github.com/rmfpga/rmfpga/internal/system/exit"
)

// commands holds the constructors of the subcommands, each of which registers itself.
var commands []func() *cobra.Command

func register(newCommand func() *cobra.Command) { commands = append(commands, newCommand) }

// In help, pflag puts [=true|false] after every switch. It is blanked out, since only --share needs it.
func init() {
	const value = "[=true|false]"
	cobra.AddTemplateFunc("plainSwitches", strings.NewReplacer(value, strings.Repeat(" ", len(value))).Replace)
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "rmfpga",
		Short: "Verify, measure and build a Reed-Muller decoder for FPGAs",
		Long: `rmfpga verifies, measures and builds a Reed-Muller decoder for FPGAs.

Settings come from flags, then RMFPGA_* variables, then rmfpga.yaml in the current folder.

Exit status: 0 pass; 1 the device disagrees, or a design misses timing or does not fit;
2 bad usage or input; 3 device, link or tool trouble; 130 interrupted; 141 output pipe closed.`,
		Example: `  rmfpga verify
  rmfpga bench --p 0.00675
  rmfpga decode -m 7 -r 3 words.txt`,
		Version:       versionText(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("{{.Version}}")
	root.SetUsageTemplate(strings.ReplaceAll(root.UsageTemplate(), ".FlagUsages", ".FlagUsages | plainSwitches"))
	root.PersistentFlags().String(settings.FileFlag, "", "read settings from this `FILE` instead of rmfpga.yaml")
	for _, newCommand := range commands {
		cmd := newCommand()
		if cmd.Args == nil {
			cmd.Args = noArguments
		}
		cmd.Flags().SortFlags = false
		root.AddCommand(cmd)
	}
	return root
}

func noArguments(cmd *cobra.Command, args []string) error {
	switch {
	case len(args) == 0:
		return nil
	case args[0] == "true" || args[0] == "false":
		return exit.Usagef("a switch takes its value after an equals sign, as in --share=%s", args[0])
	}
	for _, name := range []string{"vectors", "out"} {
		if cmd.Flag(name) != nil {
			return exit.Usagef("%s takes only flags, and %q is not one: did you mean --%s?", cmd.Name(), args[0], name)
		}
	}
	return exit.Usagef("%s takes only flags, and %q is not one", cmd.Name(), args[0])
}

func commandsBelow(parent *cobra.Command) (all []*cobra.Command) {
	for _, cmd := range parent.Commands() {
		all = append(append(all, cmd), commandsBelow(cmd)...)
	}
	return all
}

// execute runs one command line, with its settings. Whatever goes wrong before the command starts
// is bad usage.
func execute(ctx context.Context, root *cobra.Command, args []string) error {
	started := false
	for _, cmd := range commandsBelow(root) {
		if body := cmd.RunE; body != nil {
			cmd.RunE = func(cmd *cobra.Command, args []string) error {
				started = true
				if err := settings.Apply(cmd); err != nil {
					return exit.Usagef("%w", err)
				}
				if err := checkFilesDiffer(cmd, args); err != nil {
					return err
				}
				unlock, err := lockOutputs(cmd)
				if err != nil {
					return err
				}
				defer unlock()
				noteUnusedFlags(cmd)
				return body(cmd, args)
			}
		}
	}
	root.SetFlagErrorFunc(settings.ExplainFlagError)
	root.SetArgs(args)
	cmd, err := root.ExecuteContextC(ctx)
	if err != nil && !started {
		return exit.Usagef("%w\nSee '%s --help'.", err, cmd.CommandPath())
	}
	return err
}
