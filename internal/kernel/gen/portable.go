package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

var goOperators = map[truthTable]string{andTable: "&", orTable: "|", xorTable: "^", clearTable: "&^"}

// portableSource returns the kernels in Go, for planes of one uint64.
func portableSource(kernels []kernel) string {
	var text strings.Builder
	text.WriteString(setLiteral("portable", 1, "Draw: portableDraw", kernels))
	for _, k := range kernels {
		fmt.Fprintf(&text, "\nfunc portable%s%s {\nfor range count {\n", k.name, k.signature())
		p := lower(k.circuit, binaryCover(k.circuit))
		writeBoundsChecks(&text, k, p)
		writeSteps(&text, p)
		for _, moving := range k.parameters {
			if moving.step > 0 {
				fmt.Fprintf(&text, "%s = %[1]s[%d:]\n", moving.name, moving.step)
			}
		}
		text.WriteString("}\n}\n")
	}
	return text.String()
}

// writeBoundsChecks touches the last element of each slice, so that the compiler checks no other.
func writeBoundsChecks(text *strings.Builder, k kernel, p program) {
	places := slices.Collect(maps.Values(p.inputs))
	for _, s := range p.steps {
		places = append(places, s.place)
	}
	for _, slice := range k.parameters {
		last := 0
		for _, at := range places {
			if slices.Contains(at.lookups(), slice) || at.base == slice && len(at.lookups()) == 0 {
				last = max(last, at.index)
			}
		}
		if last > 0 {
			fmt.Fprintf(text, "_ = %s[%d]\n", slice.name, last)
		}
	}
}

func writeSteps(text *strings.Builder, p program) {
	unread := maps.Clone(p.inputs)
	for _, s := range p.steps {
		for _, value := range s.in {
			if home, ok := unread[value]; ok {
				fmt.Fprintf(text, "v%d := %s\n", value, goElement(home))
				delete(unread, value)
			}
		}
		switch {
		case s.operation == rescue:
		case s.operation == store:
			fmt.Fprintf(text, "%s = v%d\n", goElement(s.place), s.in[0])
		case s.table == alwaysZero:
			fmt.Fprintf(text, "v%d := uint64(0)\n", s.out)
		case s.table == alwaysOne:
			fmt.Fprintf(text, "v%d := ^uint64(0)\n", s.out)
		default:
			fmt.Fprintf(text, "v%d := v%d %s v%d\n", s.out, s.in[0], goOperators[s.table], s.in[1])
		}
	}
}

func goElement(at place) string {
	var offsets []string
	for _, lookup := range at.lookups() {
		offsets = append(offsets, fmt.Sprintf("%s[%d]", lookup.name, at.index))
	}
	if offsets == nil {
		return fmt.Sprintf("%s[%d]", at.base.name, at.index)
	}
	return fmt.Sprintf("%s[%s]", at.base.name, strings.Join(offsets, "+"))
}

// functionsSource returns the type that holds one implementation of every kernel.
func functionsSource(kernels []kernel) string {
	var text strings.Builder
	text.WriteString("// Functions holds the kernels. Each repeats its work count times, and count must be positive.\n")
	text.WriteString("type Functions struct {\n")
	for _, k := range kernels {
		fmt.Fprintf(&text, "// %s %s\n%[1]s func%[3]s\n", k.name, k.doc, k.signature())
	}
	return text.String() + "}\n"
}

func setLiteral(name string, limbs int, others string, kernels []kernel) string {
	var text strings.Builder
	fmt.Fprintf(&text, "var %s = Set{Name: %[1]q, Limbs: %d, %s, Functions: Functions{\n", name, limbs, others)
	for _, k := range kernels {
		fmt.Fprintf(&text, "%s: %s%[1]s,\n", k.name, name)
	}
	return text.String() + "}}\n"
}
