package files

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/rmfpga/rmfpga/internal/files/format"
	"github.com/rmfpga/rmfpga/rm"
)

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// The words of which people make the names of columns.
var (
	// These say that a column is an answer, so one that cannot be read is an error.
	sureWords = setOf("decoded expected golden")
	// These make it one if it holds the right sort of value.
	answerWords = setOf("exp expect gold ref reference dec decode decoder corrected correct out output dout result answer " +
		"want wanted hat est estimate estimated model target recovered decoding solution")
	// Beside a sure word, these name something else than the result of the device's decoder.
	otherWords   = setOf("err error errors noise flips mask diff xor syndrome in input received before not raw ml ipa rpa hard soft")
	sentWords    = setOf("sent transmitted tx")
	messageWords = setOf("message messages msg msgs info information payload u m")
	passWords    = setOf("iterations iters iter niter niters passes rounds")
	flagWords    = setOf("flag is iscodeword valid ok")
	plainWords   = setOf(strings.Join(format.PlainWords, " "))
)

// gluedName is two words of a name with nothing between them, as in uhat and decodedword.
var gluedName = regexp.MustCompile(`\b([cmuxy])(hat)\b|\b(decoded|expected|golden)(\w+)`)

// A role is what a column's name suggests that it holds.
type role struct {
	kinds []Kind // the first that its values bear out is taken
	sure  bool
	sent  bool
	// others are the unknown words beside a sure one, as in decoded_matlab.
	others []string
}

func (r role) isAnswerOrSent() bool { return r.sent || r.kinds != nil }

func roleOf(c *format.Column) role {
	words := strings.Fields(gluedName.ReplaceAllString(strings.Join(c.Words(), " "), "$1$3 $2$4"))
	words = slices.DeleteFunc(words, func(word string) bool { return plainWords[word] })
	take := func(set map[string]bool) bool {
		before := len(words)
		words = slices.DeleteFunc(words, func(word string) bool { return set[word] })
		return len(words) < before
	}
	onlyValid := !slices.Contains(words, "flag")
	sure, answer, sent := take(sureWords), take(answerWords), take(sentWords)
	message, passes, flag, codeword := take(messageWords), take(passWords), take(flagWords), take(setOf("codeword codewords cw code"))
	// A lone "iteration" usually counts the rows.
	if take(setOf("iteration pass")) && !passes {
		if passes = sure || answer || strings.HasSuffix(c.Name(), "count"); !passes {
			return role{}
		}
	}
	var kinds []Kind
	switch answer = answer || sure; {
	case len(words) == 1 && slices.Contains(laterKinds(), Kind(words[0])) && !sent && !message && !passes && !codeword:
		return role{kinds: []Kind{Kind(words[0])}, sure: sure}
	case len(words) > 0 && (!sure || passes || flag), flag && onlyValid && !codeword:
		return role{}
	case sent:
		return role{sent: !answer && !message && !passes && !flag, sure: c.Name() == "sent"}
	case passes:
		kinds = []Kind{Iterations}
	case flag, codeword && !answer:
		kinds = []Kind{CodewordFlag}
	case message && answer:
		kinds = []Kind{DecodedMessage}
	case codeword:
		kinds = []Kind{DecodedWord, CodewordFlag}
	case answer:
		kinds = []Kind{DecodedWord, DecodedMessage}
	}
	return role{kinds: kinds, sure: sure && len(words) == 0, others: words}
}

// laterKinds lists the fields that only some designs' results have. Their columns go by those names.
var laterKinds = sync.OnceValue(func() (kinds []Kind) {
	for _, name := range rm.DesignNames() {
		d, _ := rm.NewDesign(rm.Settings{"design": name})
		kinds = append(kinds, Kinds(d)[4:]...)
	}
	return kinds
})
