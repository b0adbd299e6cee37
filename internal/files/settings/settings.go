// Package settings gives a command's flags their values from RMFPGA_* variables and from the
// settings file, wherever the command line has not.
package settings

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/spf13/viper"
)

// FileFlag is the flag that names another settings file.
const FileFlag = "config"

const (
	envPrefix  = "RMFPGA"
	originKey  = "rmfpga-origin"  // annotation of a flag that was not set on the command line
	sectionKey = "rmfpga-section" // annotation of a flag that KeepToSection names
)

// Apply sets the flags of cmd that the command line left alone. They then count as changed.
func Apply(cmd *cobra.Command) error {
	flags := cmd.Flags()
	layers := viper.New()
	layers.SetEnvPrefix(envPrefix)
	layers.SetEnvKeyReplacer(strings.NewReplacer("-", "_"))
	layers.AutomaticEnv()
	if err := layers.BindPFlag(FileFlag, flags.Lookup(FileFlag)); err != nil {
		return err
	}
	entries, err := load(layers.GetString(FileFlag), cmd)
	if err != nil {
		return err
	}
	for name, entry := range entries {
		layers.SetDefault(name, entry.value)
	}
	var problems []error
	flags.VisitAll(func(flag *pflag.Flag) {
		if flag.Changed || !settable(flag) || !layers.IsSet(flag.Name) {
			return
		}
		if e := entries[flag.Name]; flag.Annotations[sectionKey] != nil {
			if e.inSection {
				problems = append(problems, set(flags, flag, e.value, e.origin))
			}
			return
		}
		origin := entries[flag.Name].origin
		if os.Getenv(variable(flag.Name)) != "" {
			origin = variable(flag.Name)
		}
		problems = append(problems, set(flags, flag, layers.GetString(flag.Name), origin))
	})
	return errors.Join(problems...)
}

// KeepToSection makes flags ignore variables, and all of the settings file but their own command's
// section. What users stored for other commands then cannot switch on a flag that a command has gained.
func KeepToSection(flags *pflag.FlagSet, names ...string) {
	for _, name := range names {
		flags.Lookup(name).Annotations = map[string][]string{sectionKey: {}}
	}
}

func settable(flag *pflag.Flag) bool { return flag.Name != "help" && flag.Name != FileFlag }

func variable(flag string) string {
	return envPrefix + "_" + strings.ToUpper(strings.ReplaceAll(flag, "-", "_"))
}

var switchWords = map[string]string{
	"true": "true", "yes": "true", "on": "true", "false": "false", "no": "false", "off": "false",
}

func set(flags *pflag.FlagSet, flag *pflag.Flag, value, origin string) error {
	value = strings.TrimSpace(value)
	if word, ok := switchWords[strings.ToLower(value)]; ok && flag.Value.Type() == "bool" {
		value = word
	}
	if err := flags.Set(flag.Name, value); err != nil {
		return fmt.Errorf("%s: %w", origin, ExplainFlagError(nil, err))
	}
	return flags.SetAnnotation(flag.Name, originKey, []string{origin})
}

// Type sets a flag as if it were on the command line, whatever had set it before.
func Type(flags *pflag.FlagSet, name, value string) error {
	return errors.Join(flags.Set(name, value), flags.SetAnnotation(name, originKey, nil))
}

// Origin says where a flag's value came from: a variable's name, or a file and line. It is empty
// for the command line and for a default.
func Origin(flags *pflag.FlagSet, name string) string {
	if flag := flags.Lookup(name); flag != nil && len(flag.Annotations[originKey]) > 0 {
		return flag.Annotations[originKey][0]
	}
	return ""
}

// Typed reports whether a flag is on the command line itself.
func Typed(flags *pflag.FlagSet, name string) bool {
	return flags.Changed(name) && Origin(flags, name) == ""
}

// Rank orders the places that can set a flag: 3 for the command line, 2 for a variable, 1 for the
// file, and 0 if none did. Of two flags that exclude each other, the higher wins.
func Rank(flags *pflag.FlagSet, name string) int {
	switch origin := Origin(flags, name); {
	case !flags.Changed(name):
		return 0
	case origin == "":
		return 3
	case origin == variable(name):
		return 2
	}
	return 1
}
