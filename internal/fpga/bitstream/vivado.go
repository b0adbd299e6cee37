package bitstream

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf16"

	"github.com/rmfpga/rmfpga"
	"github.com/rmfpga/rmfpga/internal/system/tool"
)

// FindVivado returns the path of Vivado, from the PATH or from the variable that its settings64.sh sets.
// If there is none, the error ends with the advice in cure.
func FindVivado(cure string) (string, error) {
	path, err := tool.Find("vivado", cure)
	if home := os.Getenv("XILINX_VIVADO"); err != nil && home != "" {
		if path, err := tool.Find(filepath.Join(home, "bin", "vivado"), cure); err == nil {
			return path, nil
		}
	}
	return path, err
}

// BatchArgs returns the arguments with which Vivado runs a script and exits.
func BatchArgs(script string) []string { return []string{"-mode", "batch", "-source", script} }

// A Script builds a Tcl file: settings, and then a body that uses them.
type Script struct{ settings strings.Builder }

// Set defines a variable. Its value is never taken as Tcl, whatever it holds.
func (s *Script) Set(name, value string) {
	fmt.Fprintf(&s.settings, "set %s %s\n", name, quote(value))
}

// SetList defines a variable that holds a list.
func (s *Script) SetList(name string, values []string) {
	fmt.Fprintf(&s.settings, "set %s [list", name)
	for _, value := range values {
		s.settings.WriteString(" \\\n    " + quote(value))
	}
	s.settings.WriteString("]\n")
}

// With returns the settings followed by the file of that name in scripts/vivado.
func (s *Script) With(name string) (string, error) {
	body, err := rmfpga.Assets.ReadFile("scripts/vivado/" + name)
	return s.settings.String() + "\n" + string(body), err
}

// quote writes only ASCII, because Tcl reads a script in the system's encoding.
func quote(text string) string {
	if text == "" {
		return "{}"
	}
	var word strings.Builder
	for _, r := range text {
		switch {
		case r < ' ' || r > '~':
			for _, unit := range utf16.AppendRune(nil, r) {
				fmt.Fprintf(&word, `\u%04x`, unit)
			}
		case unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_./:='-", r):
			word.WriteRune(r)
		default:
			word.WriteString(`\` + string(r))
		}
	}
	return word.String()
}
