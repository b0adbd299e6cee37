package files

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/rmfpga/rmfpga/internal/files/format"
	"github.com/rmfpga/rmfpga/rm"
)

// roles knows what each column of a file is for, and passes over the rows that hold no frame for the design.
type roles struct {
	Options
	file       *format.File
	headerLine int
	when       []*format.Column
	ignored    map[*format.Column]bool
	// isFailureFile marks frames that verify saved, and statesValues rows that give the width of their values.
	isFailureFile, statesValues bool

	// These are set only for a vector file.
	frames     *notation
	schema     *format.Column
	parameters map[string]*format.Column
	wanted     []Parameter
	sent       *notation
	answers    []*answerColumn

	cellsNeeded       int
	taken, left, idle uint64
	firstLeft         string // why the first row that was left out is for another decoder
}

// newRoles finds the column of frames, and those that --when and --ignore-column name.
func newRoles(file *format.File, o Options) (*roles, error) {
	r := &roles{Options: o, file: file, ignored: map[*format.Column]bool{}, parameters: map[string]*format.Column{}}
	if file.Columns != nil {
		r.headerLine = file.Line()
	}
	r.statesValues = r.named("llr_bits") != nil
	// The user's flags describe the user's files, and not those that verify wrote.
	if r.isFailureFile = r.named("stage") != nil && r.named("actual") != nil && r.named("schema") != nil; r.isFailureFile {
		r.Hints, file.Radix = Hints{Ignore: o.Ignore}, 0
	}
	if err := r.findMain(); err != nil {
		return r, err
	}
	if r.When != nil && file.Columns == nil {
		r.notef("%s has no columns, so --when changes nothing", file.Name)
		r.When = nil
	}
	for _, name := range r.When {
		found := format.FindNamed(file.Columns, name)
		if len(found) != 1 || found[0].Arrange() != nil {
			return r, fmt.Errorf("--when %s must name one column of %s", format.ShellWord(name), format.Labels(file.Columns))
		}
		r.when = append(r.when, r.need(found[0]))
	}
	for _, name := range r.Ignore {
		for _, c := range format.FindColumns(file.Columns, name) {
			r.ignored[c] = true
		}
	}
	for _, c := range file.Columns {
		mayServe := roleOf(c).isAnswerOrSent() || c.Name() == "message" || slices.Equal(c.Shape, []int64{1})
		c.Unused = !r.inUse(c) && (!r.Vectors || r.ignored[c] || !mayServe)
	}
	if file.Capture {
		r.reviewCapture()
	}
	return r, nil
}

func (r *roles) named(name string) *format.Column {
	if at := slices.IndexFunc(r.file.Columns, func(c *format.Column) bool { return c.Name() == name }); at >= 0 {
		return r.file.Columns[at]
	}
	return nil
}

// need marks a column that every row must reach.
func (r *roles) need(c *format.Column) *format.Column {
	r.cellsNeeded = max(r.cellsNeeded, c.LastCell()+1)
	return c
}

func (r *roles) inUse(c *format.Column) bool {
	return c == r.file.Main || c == r.schema || c == r.parameters[c.Name()] || slices.Contains(r.when, c)
}

func (r *roles) findMain() error {
	file, name, find := r.file, r.file.MainName(), format.FindColumns
	if file.Column != "" {
		find = format.FindNamed
	}
	switch found := find(file.Columns, name); {
	case file.Main != nil:
	case len(found) == 1:
		file.Main = found[0]
	case len(found) == 0:
		return r.errNoMain()
	case strings.EqualFold(found[0].Label, found[1].Label):
		return fmt.Errorf("the header has two %q columns: rename one, or give its position, as in --column %d", name, found[0].Position())
	default:
		return fmt.Errorf("%s could be any of %s: choose one, as in --column %s", format.Quote(name), format.Labels(found), format.ShellWord(found[0].Label))
	}
	return cmp.Or(r.need(file.Main).Arrange(), file.Main.Select(file.Column))
}

// errNoMain lists the columns that could hold the frames, or all if none could.
func (r *roles) errNoMain() error {
	columns, start, n := r.file.Columns, "no column is called "+format.Quote(r.file.MainName()), r.notation()
	likely := slices.DeleteFunc(slices.Clone(columns), func(c *format.Column) bool {
		return c.Arrange() != nil || !c.Likely && (!c.Numbered || !r.notationOf(r.file, c).fits())
	})
	if len(likely) == 0 && len(columns) > 0 {
		// Of equally wide columns the last is named, since a capture's first ones only count its samples.
		widest := slices.MaxFunc(columns, func(a, b *format.Column) int { return cmp.Or(a.Count-b.Count, a.Position()-b.Position()) })
		return fmt.Errorf("%s, and none has the %d bits of a %s of %v: check -m, or name the one of %s that holds the bits or values, "+
			"as in --column %s", start, n.width, n.noun, n.code, format.Labels(columns), format.ShellWord(widest.Label))
	} else if len(likely) == 0 {
		return errors.New(start)
	}
	others := ""
	if len(likely) > 1 {
		others = fmt.Sprintf(" (one of %s)", format.Labels(likely))
	}
	first := likely[max(0, slices.IndexFunc(likely, func(c *format.Column) bool { return !roleOf(c).isAnswerOrSent() }))]
	return fmt.Errorf("%s: name the one that holds the %ss%s, as in --column %s", start, n.noun, others, format.ShellWord(first.Label))
}

// reviewCapture takes a probe with no range for one bit, unless its values show otherwise, and says
// so if some samples seem to hold no frame.
func (r *roles) reviewCapture() {
	rows, main := slices.Collect(r.file.Sample(false)), r.file.Main
	if !main.Numbered && allOf(rows, func(row format.Row) bool { own, _ := main.Cells(row.Cells); return own[0] == "0" || own[0] == "1" }) {
		main.Numbered = true
		_ = main.Arrange() // One piece has no gaps.
	}
	for _, c := range r.file.Columns {
		if r.When == nil && strings.Contains(c.Name(), "valid") && c.Arrange() == nil &&
			slices.ContainsFunc(rows, func(row format.Row) bool { value, ok := c.Number(row.Cells); return ok && value == 0 }) {
			r.notef("%s: every sample is taken; to take only the valid ones, give --when %s", r.file.Name, format.ShellWord(c.Label))
			return
		}
	}
}

// chooseForVectors decides, from the first rows, what the other columns are for.
func (r *roles) chooseForVectors(frames *notation) error {
	r.frames, r.schema, r.wanted = frames, r.named("schema"), Parameters(r.Design)
	rows := slices.Collect(r.file.Sample(false))
	for _, p := range slices.Concat(r.wanted, []Parameter{{Column: "algo"}, {Column: "tie"}}) {
		// A column called m or r may as well hold a message or a word.
		c := r.named(p.Column)
		if c != nil && c != r.file.Main && !c.Numbered && !r.ignored[c] && allOf(rows, func(row format.Row) bool {
			own, filled := c.Cells(row.Cells)
			value, ok := c.Number(row.Cells)
			return !filled || len(p.Column) > 1 || ok && value <= 10 && own[0][0] != '0'
		}) {
			r.parameters[p.Column] = c
		}
	}
	return r.chooseAnswers(slices.Collect(r.sample(false)))
}

// sample lists the first rows that hold a frame for the design.
func (r *roles) sample(wait bool) func(yield func(format.Row) bool) {
	return func(yield func(format.Row) bool) {
		for row := range r.file.Sample(wait) {
			if other, _ := r.otherDecoder(row.Cells); other == "" && !r.isIdle(row.Cells) && !yield(row) {
				return
			}
		}
	}
}

// next passes over rows that are idle, or for another decoder.
func (r *roles) next() (format.Row, error) {
	for {
		row, err := r.file.Next()
		if errors.Is(err, io.EOF) && r.taken == 0 {
			return row, r.whyNoRows()
		} else if err != nil || r.file.Columns == nil {
			return row, err
		}
		if len(row.Cells) < r.cellsNeeded {
			return row, format.AtLine(row.Line, fmt.Errorf("the row has %s, but the header has %d", plural(len(row.Cells), "column"),
				r.file.Columns[len(r.file.Columns)-1].LastCell()+1))
		}
		other, err := r.otherDecoder(row.Cells)
		switch {
		case err != nil:
		case r.isIdle(row.Cells):
			r.idle++
		case other == "":
			r.taken++
			return row, nil
		default:
			// A row for another decoder of the same code must still be sound.
			if r.left, r.firstLeft = r.left+1, cmp.Or(r.firstLeft, other); r.parameters["m"] == nil && !r.statesValues {
				_, err = r.frames.read(row.Cells)
				err = inColumn(r.file.Main, err)
			}
		}
		if err != nil {
			return row, format.AtLine(row.Line, err)
		}
	}
}

func (r *roles) whyNoRows() error {
	switch {
	case r.left > 0 && r.statesValues && !r.takesValues():
		return format.AtLine(0, fmt.Errorf("its rows are for a decoder of soft values: give --design %s",
			map[bool]string{false: rm.Soft, true: rm.Ensemble}[r.named("checks") != nil]))
	case r.left > 0:
		return format.AtLine(0, fmt.Errorf("none of the %s is for the device's %s, so there is nothing to check; the first has %s",
			plural(int(r.left), "row"), DescribeDecoder(r.wanted), r.firstLeft))
	case r.idle > 0:
		return format.AtLine(0, fmt.Errorf("no row has a 1 in %s, which --when asks for", format.Labels(r.when)))
	}
	return io.EOF
}

func (r *roles) isIdle(cells []string) bool {
	return slices.ContainsFunc(r.when, func(c *format.Column) bool {
		value, ok := c.Number(cells)
		return !ok || value == 0
	})
}

// otherDecoder returns the parameters in which a row differs from the design, or nothing.
func (r *roles) otherDecoder(cells []string) (string, error) {
	if r.schema != nil {
		if given, ok := r.schema.Number(cells); ok && given > Schema {
			return "", fmt.Errorf("this rmfpga reads schema %d, not %d: use the release that wrote the file", Schema, given)
		}
	}
	if len(r.parameters) == 0 {
		return "", nil
	}
	given := func(name string) string {
		if c := r.parameters[name]; c != nil {
			own, _ := c.Cells(cells)
			return own[0]
		}
		return ""
	}
	for name, parse := range hardParameters {
		switch text := given(name); {
		case text == "", r.takesValues() && strings.EqualFold(text, r.Design.Name):
		case parse(text) != nil:
			return "", parse(text)
		case r.takesValues() && given("llr_bits") == "":
			return "the hard decoder's algo or tie", nil
		}
	}
	var others []Parameter
	for _, p := range r.wanted {
		text := given(p.Column)
		if number, ok := format.ParseNumber(text); ok {
			text = strconv.FormatFloat(number, 'g', -1, 64)
		}
		if text != "" && !strings.EqualFold(text, p.Value) {
			others = append(others, Parameter{p.Column, text})
		}
	}
	return DescribeDecoder(others), nil
}

var hardParameters = map[string]func(string) error{
	"algo": func(text string) error { _, err := rm.ParseAlgorithm(text); return err },
	"tie":  func(text string) error { _, err := rm.ParseTie(text); return err },
}

func (r *roles) summary() Summary {
	if r == nil {
		return Summary{}
	}
	s := Summary{RowsLeft: r.left}
	for _, c := range r.file.Columns {
		if slices.ContainsFunc(r.answers, func(a *answerColumn) bool { return a.column == c && a.used }) {
			s.Checked = append(s.Checked, c.Label)
		} else if !r.inUse(c) {
			s.Unchecked = append(s.Unchecked, c.Label)
		}
	}
	return s
}
