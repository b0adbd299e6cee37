package files

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rmfpga/rmfpga/internal/files/format"
	"github.com/rmfpga/rmfpga/rm"
)

// An answerColumn is a column that the device is held to.
type answerColumn struct {
	*notation
	kind   Kind
	isFlag bool
	used   bool
}

func (r *roles) newAnswer(c *format.Column, kind Kind) *answerColumn {
	o := r.Options
	o.Messages = kind == DecodedMessage
	field, _ := kind.field(r.Design)
	a := &answerColumn{notation: o.notationOf(r.file, c), kind: kind, isFlag: field.Bits == 1}
	if a.llrBits = 0; kind == DecodedWord {
		a.hexNearby = func() bool { return r.hasHex(r.frames) }
	}
	return a
}

// hasHex reports whether some word of the file is plainly hex, so that one of n/4 zeros and ones is too.
func (r *roles) hasHex(frames *notation) bool {
	columns := []*notation{frames}
	if r.sent != nil {
		columns = append(columns, r.sent)
	}
	for _, a := range r.answers {
		if a.kind == DecodedWord {
			columns = append(columns, a.notation)
		}
	}
	for row := range r.file.Sample(true) {
		for _, n := range columns {
			own, _ := n.column.Cells(row.Cells)
			word := strings.ReplaceAll(strings.Trim(own[0], ",; \t"), "_", "")
			if n.sawHex || len(word) == n.hexDigits() && format.ConsistsOf(word, format.HexDigits) && !format.IsBinary(word) {
				return true
			}
		}
	}
	return false
}

// chooseAnswers gives each column that is not yet in use its role, by its name and by the first rows.
func (r *roles) chooseAnswers(rows []format.Row) error {
	var message *format.Column
	var qualified []*format.Column
	hasSent := false
	for _, c := range r.file.Columns {
		role := roleOf(c)
		hasSent = hasSent || role.sent
		// In a failure file these are the golden decoder's results, which verify works out anew.
		if r.inUse(c) || r.ignored[c] || r.isFailureFile && strings.HasPrefix(c.Name(), "expected") {
			continue
		}
		if c.Name() == "message" {
			message = c
		}
		if !role.sent && (role.kinds == nil || !slices.Contains(Kinds(r.Design), role.kinds[0])) {
			continue
		}
		if err := c.Arrange(); err != nil && role.sure {
			return err
		} else if err != nil {
			continue
		}
		if len(role.others) > 0 {
			qualified = append(qualified, c)
		} else if role.sent && (role.sure || r.sent == nil && r.holds(c, DecodedWord, rows)) {
			r.sent = r.newAnswer(r.need(c), DecodedWord).notation
		} else if kind, ok := r.kindOf(c, role.kinds, rows); ok {
			r.answers = append(r.answers, r.newAnswer(c, kind))
		} else if role.sure {
			r.answers = append(r.answers, r.newAnswer(c, role.kinds[0]))
		}
	}
	r.chooseQualified(qualified, rows)
	// A column called message is often the one that was sent, so it is an answer only as decode writes it.
	besideDecoded := slices.ContainsFunc(r.answers, func(a *answerColumn) bool {
		return a.kind == DecodedWord && slices.Contains(a.column.Words(), "decoded")
	})
	if message != nil && besideDecoded && !hasSent && message.Arrange() == nil && r.holds(message, DecodedMessage, rows) &&
		!hasKind(r.answers, DecodedMessage) {
		r.answers = append(r.answers, r.newAnswer(message, DecodedMessage))
	}
	for _, a := range r.answers {
		if c := r.need(a.column); r.file.Main.Shape != nil && len(rows) > 0 && rows[0].Cells[c.LastCell()] == "" {
			return fmt.Errorf("%s is not an answer for each frame; if it is no answer, give --ignore-column %s", c.Label, format.ShellWord(c.Label))
		}
	}
	return nil
}

func hasKind(answers []*answerColumn, kind Kind) bool {
	return slices.ContainsFunc(answers, func(a *answerColumn) bool { return a.kind == kind })
}

// chooseQualified takes columns such as decoded_matlab for answers, unless a plainer name gives the same
// answer: they are then more likely another decoder's, kept for comparison.
func (r *roles) chooseQualified(columns []*format.Column, rows []format.Row) {
	plain := r.answers
	isOther := func(word string) bool {
		ours := word == "soft" && r.takesValues() || word == "hard" && !r.takesValues() || slices.Contains(r.wanted, Parameter{"algo", word})
		return otherWords[word] && !ours
	}
	for _, c := range columns {
		role := roleOf(c)
		kind, ok := r.kindOf(c, role.kinds, rows)
		// Counts and flags, as under expected_weight, can pass for short integers.
		written := func(row format.Row) bool {
			own, filled := c.Cells(row.Cells)
			return filled && (c.Numbered || len(own[0]) >= r.Design.K() || !format.IsNumber(own[0]))
		}
		if ok && kind != CodewordFlag && !slices.ContainsFunc(role.others, isOther) && slices.ContainsFunc(rows, written) && !hasKind(plain, kind) {
			r.answers = append(r.answers, r.newAnswer(c, kind))
		}
	}
}

// kindOf returns the first of the kinds that the column's values bear out.
func (r *roles) kindOf(c *format.Column, kinds []Kind, rows []format.Row) (Kind, bool) {
	at := slices.IndexFunc(kinds, func(kind Kind) bool { return r.holds(c, kind, rows) })
	if at < 0 {
		return "", false
	}
	if kinds[at] == DecodedWord && slices.Contains(kinds, DecodedMessage) && r.holdsMessages(c, rows) {
		r.notef("%s: the integers under %s all fit in %d bits, so they are taken for messages", r.file.Name, c.Label, r.Design.K())
		return DecodedMessage, true
	}
	return kinds[at], true
}

// holdsMessages tells messages from words where both are integers, which may have any number of leading
// zeros. Decoded words are mostly codewords, and few of those fit in k bits.
func (r *roles) holdsMessages(c *format.Column, rows []format.Row) bool {
	const enoughRows = 8
	words, messages := r.newAnswer(c, DecodedWord), r.newAnswer(c, DecodedMessage)
	filledRows, codewords, others, short := 0, 0, 0, false
	for _, row := range rows {
		own, filled := c.Cells(row.Cells)
		if !filled {
			continue
		}
		if _, err := messages.trial().read(row.Cells); err != nil {
			return false
		}
		digits, _, _ := cutRadixPrefix(own[0], words.hexDigits())
		next, err := words.trial().read(row.Cells)
		filledRows, short = filledRows+1, short || len(digits) < words.hexDigits() || next.radix == 10
		if err != nil || !words.code.IsCodeword(next.word) {
			others++
		} else if !next.word.Equal(rm.NewWord(words.width)) {
			codewords++
		}
	}
	return others > codewords && (short && !c.Numbered || filledRows >= enoughRows)
}

// holds reports whether most of the column's first cells read as the kind. The rest are then
// damage, to be refused when their rows come.
func (r *roles) holds(c *format.Column, kind Kind, rows []format.Row) bool {
	balance, a := 0, r.newAnswer(c, kind)
	// Under a name that does not say "message", a few zeros and ones are a damaged word and not a hex message.
	onlyBits := kind == DecodedMessage && !slices.ContainsFunc(c.Words(), func(word string) bool { return messageWords[word] })
	for _, row := range rows[:min(len(rows), 256)] {
		a.notation = a.trial()
		if a.sawBits = onlyBits; !isFilled(c, row) {
			continue
		}
		if _, err := a.value(row.Cells); err == nil {
			balance++
		} else {
			balance--
		}
	}
	return balance >= 0
}

func isFilled(c *format.Column, row format.Row) bool {
	_, filled := c.Cells(row.Cells)
	return filled
}

// value returns the column's cell as an Answer's Value.
func (a *answerColumn) value(cells []string) (string, error) {
	if a.kind == DecodedWord || a.kind == DecodedMessage {
		if len(cells) <= a.column.LastCell() {
			return "", errors.New("the row is too short")
		}
		next, err := a.read(cells)
		if err != nil {
			return "", err
		}
		return next.word.Format(a.width), nil
	}
	own, _ := a.column.Cells(cells)
	value, ok := a.column.Number(cells)
	switch {
	case a.isFlag && (!ok || value > 1 || a.column.Count > 1 || len(own[0]) > 1 && format.ConsistsOf(own[0], format.HexDigits+"xX")):
		return "", fmt.Errorf("%s is not 0 or 1", format.Quote(own[0]))
	case !ok:
		return "", errors.New(format.Quote(own[0]) + " is not a whole number")
	}
	return strconv.Itoa(value), nil
}

// readAnswers adds the row's sent word and answers to a record.
func (r *roles) readAnswers(row format.Row, record *Record) error {
	if r.sent != nil && isFilled(r.sent.column, row) {
		sent, err := r.sent.read(row.Cells)
		if record.Sent = sent.word; err != nil {
			return inColumn(r.sent.column, err)
		}
	}
	for _, a := range r.answers {
		if !isFilled(a.column, row) {
			continue
		}
		value, err := a.value(row.Cells)
		if err != nil && a.column.Name() != "decoded" {
			err = fmt.Errorf("%w; if the column is no answer, give --ignore-column %s", err, format.ShellWord(a.column.Label))
		}
		if err != nil {
			return inColumn(a.column, err)
		}
		record.Answers, a.used = append(record.Answers, Answer{a.kind, a.column.Label, value}), true
	}
	return nil
}
