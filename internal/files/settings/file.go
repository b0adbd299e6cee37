package settings

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"go.yaml.in/yaml/v3"

	"github.com/rmfpga/rmfpga/internal/files/format"
)

const (
	// DefaultFile is read from the current folder, unless another is named.
	DefaultFile  = "rmfpga.yaml"
	maxFileBytes = 1 << 20
	schema       = 1
)

// An entry is one value of the settings file, with the file and line that hold it.
type entry struct {
	value, origin string
	inSection     bool
}

// load checks the whole settings file and returns the entries for cmd: those at the top level,
// overridden by those in the section named after it.
func load(path string, cmd *cobra.Command) (map[string]entry, error) {
	optional := path == ""
	if optional {
		path = DefaultFile
	}
	top, err := parse(path)
	if optional && errors.Is(err, fs.ErrNotExist) {
		if _, err := os.Stat("rmfpga.yml"); err == nil {
			return nil, fmt.Errorf("rmfpga.yml is not read: rename it to %s", DefaultFile)
		}
		return nil, nil
	}
	if err != nil || top == nil {
		return nil, err
	}
	if err := checkSchema(path, top); err != nil {
		return nil, err
	}

	sections := map[string]*cobra.Command{}
	for _, sibling := range cmd.Root().Commands() {
		sections[sibling.Name()] = sibling
	}
	own := map[string]entry{}
	general := &yaml.Node{}
	for pair := range slices.Chunk(top.Content, 2) {
		section := sections[normalKey(pair[0].Value)]
		if section == nil || pair[1].Kind != yaml.MappingNode && pair[1].Tag != "!!null" {
			general.Content = append(general.Content, pair...)
			continue
		}
		entries, err := readEntries(path, pair[1], flagNames(section), "of "+section.Name())
		if err != nil {
			return nil, err
		}
		if section == cmd {
			maps.Copy(own, entries)
		}
	}
	entries, err := readEntries(path, general, append(flagNames(cmd.Root().Commands()...), "schema"), "of any command")
	if err != nil {
		return nil, err
	}
	for name, e := range own {
		e.inSection = true
		entries[name] = e
	}
	return entries, nil
}

// checkSchema comes before any other check, since a later schema may have keys unknown here.
func checkSchema(path string, top *yaml.Node) error {
	for pair := range slices.Chunk(top.Content, 2) {
		if value, ok := flatten(pair[1]); ok && normalKey(pair[0].Value) == "schema" && value != strconv.Itoa(schema) {
			return fmt.Errorf("%s:%d: this rmfpga reads schema %d, not %s", path, pair[0].Line, schema, value)
		}
	}
	return nil
}

// parse returns the file's top-level mapping, or nil if it holds no settings.
func parse(path string) (*yaml.Node, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("cannot read the settings: %w", err)
	}
	defer func() { _ = file.Close() }()
	text, err := io.ReadAll(io.LimitReader(format.NewTextReader(file), maxFileBytes+1))
	if err != nil {
		return nil, fmt.Errorf("cannot read the settings: %w", err)
	}
	if len(text) > maxFileBytes {
		return nil, fmt.Errorf("%s is over 1 MiB, too large to be a settings file", path)
	}
	decoder := yaml.NewDecoder(bytes.NewReader(tidy(text)))
	var top *yaml.Node
	for {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return top, nil
		} else if err != nil {
			cause := strings.TrimPrefix(err.Error(), "yaml:")
			return nil, fmt.Errorf("%s:%s; write one 'key: value' a line", path, strings.TrimPrefix(cause, " line "))
		}
		switch node := document.Content[0]; {
		case node.Tag == "!!null":
		case node.Kind != yaml.MappingNode:
			return nil, fmt.Errorf("%s:%d: write one 'key: value' a line, with a space after the colon", path, node.Line)
		case top != nil:
			return nil, fmt.Errorf("%s:%d: a second YAML document starts here: remove the '---'", path, node.Line)
		default:
			top = node
		}
	}
}

var markdownFence = regexp.MustCompile("(?m)^```\\w*")

// tidy undoes what editors and web pages do to YAML: tabs, curly quotes, no-break spaces and fences.
func tidy(text []byte) []byte {
	text = markdownFence.ReplaceAll(text, nil)
	plain := strings.NewReplacer("\t", "  ", "\u00a0", " ", "\u201c", `"`, "\u201d", `"`, "\ufeff", "")
	return []byte(plain.Replace(strings.ToValidUTF8(string(text), "\ufffd")))
}

func readEntries(path string, mapping *yaml.Node, known []string, scope string) (map[string]entry, error) {
	entries := map[string]entry{}
	for pair := range slices.Chunk(mapping.Content, 2) {
		key, origin := normalKey(pair[0].Value), fmt.Sprintf("%s:%d", path, pair[0].Line)
		if !slices.Contains(known, key) {
			cure := "the keys are the names of the flags"
			if name := nearest(key, known); name != "" {
				cure = fmt.Sprintf("did you mean %q?", name)
			}
			return nil, fmt.Errorf("%s: %q is not a setting %s; %s", origin, pair[0].Value, scope, cure)
		}
		if earlier, ok := entries[key]; ok {
			return nil, fmt.Errorf("%s: %s is already set at %s", origin, key, earlier.origin)
		}
		value, ok := flatten(pair[1])
		if !ok {
			return nil, fmt.Errorf("%s: %s needs a value, or a list of values", origin, key)
		}
		entries[key] = entry{value: value, origin: origin}
	}
	return entries, nil
}

// flatten returns a value as it would be typed after its flag, a list with commas.
func flatten(node *yaml.Node) (string, bool) {
	if node.Kind == yaml.AliasNode {
		node = node.Alias
	}
	items := []*yaml.Node{node}
	if node.Kind == yaml.SequenceNode {
		items = node.Content
	}
	var values []string
	for _, item := range items {
		if item.Kind != yaml.ScalarNode || item.Tag == "!!null" {
			return "", false
		}
		values = append(values, item.Value)
	}
	return strings.Join(values, ","), len(values) > 0
}

func normalKey(key string) string {
	return strings.TrimLeft(strings.NewReplacer("_", "-", " ", "-").Replace(strings.ToLower(key)), "-")
}

func flagNames(commands ...*cobra.Command) []string {
	var names []string
	for _, cmd := range commands {
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if settable(flag) {
				names = append(names, flag.Name)
			}
		})
	}
	return names
}
