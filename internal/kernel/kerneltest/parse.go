package kerneltest

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Register 0 stands for no register, and always holds zero.
var generalRegisters = []string{
	"", "SP", "FP", "AX", "BX", "CX", "DX", "SI", "DI", "R8", "R9", "R10", "R11", "R12", "R13", "R14", "R15",
}

const stackPointer, framePointer = 1, 2

// firstMask is the number of mask register K0, which follows the vector registers.
const firstMask = 32

// An operand is a register, a constant, a label's address, or the memory at constant + register + scale*index.
type operand struct {
	isMemory        bool
	register, index int
	constant, scale int64
}

type instruction struct {
	execute  func(*machine, *operands)
	operands operands
}

type operands [4]operand

type routine struct {
	frameBytes   int64
	labels       map[string]int64
	instructions []instruction
}

var (
	textPattern   = regexp.MustCompile(`^TEXT ·(\w+)\(SB\), \$(\d+)-`)
	memoryPattern = regexp.MustCompile(`^(?:\w+\+)?(\d*)\((\w+)\)(?:\((\w+)\*(\d)\))?$`)
)

// parse reads the few forms of Go assembly that the generator writes, and refuses all others.
// The names of vector registers must start with the letter given.
func parse(source, vectorLetter string) (map[string]*routine, error) {
	routines := map[string]*routine{}
	current := &routine{}
	for line := range strings.Lines(source) {
		fields := strings.Fields(strings.ReplaceAll(line, ",", " "))
		switch {
		case len(fields) == 0 || strings.HasPrefix(line, "//") || fields[0] == "#include":
		case strings.HasSuffix(fields[0], ":"):
			current.labels[strings.TrimSuffix(fields[0], ":")] = int64(len(current.instructions))
		case fields[0] == "TEXT" && textPattern.MatchString(line):
			match := textPattern.FindStringSubmatch(line)
			current = &routine{labels: map[string]int64{}}
			current.frameBytes, _ = strconv.ParseInt(match[2], 10, 64)
			routines[match[1]] = current
		default:
			if err := current.add(fields, vectorLetter); err != nil {
				return nil, fmt.Errorf("%q: %w", line, err)
			}
		}
	}
	return routines, nil
}

func (r *routine) add(fields []string, vectorLetter string) (err error) {
	parsed := instruction{execute: instructionSet[fields[0]]}
	if parsed.execute == nil {
		return fmt.Errorf("unknown instruction %s", fields[0])
	}
	for i, text := range fields[1:] {
		// Every jump goes backwards.
		if address, isLabel := r.labels[text]; isLabel {
			parsed.operands[i].constant = address
		} else if parsed.operands[i], err = parseOperand(text, vectorLetter); err != nil {
			return err
		}
	}
	r.instructions = append(r.instructions, parsed)
	return nil
}

func parseOperand(text, vectorLetter string) (o operand, err error) {
	switch {
	case text[0] == '$':
		o.constant, err = strconv.ParseInt(text[1:], 0, 64)
	case slices.Contains(generalRegisters, text):
		o.register = slices.Index(generalRegisters, text)
	case strings.HasSuffix(text, ")") && memoryPattern.MatchString(text):
		match := memoryPattern.FindStringSubmatch(text)
		o.isMemory = true
		o.register, o.index = slices.Index(generalRegisters, match[2]), slices.Index(generalRegisters, match[3])
		o.scale, _ = strconv.ParseInt("0"+match[4], 10, 64)
		o.constant, err = strconv.ParseInt("0"+match[1], 10, 64)
	case text[0] == 'K':
		o.register, err = strconv.Atoi(text[1:])
		o.register += firstMask
	default:
		o.register, err = strconv.Atoi(strings.TrimPrefix(text, vectorLetter))
	}
	return o, err
}
