package files

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestWhichColumnsAreAnswers(t *testing.T) {
	const message = "10110000001"
	spell := strings.NewReplacer("W", second, "M", message)
	for _, c := range []struct{ header, row, answers, unchecked string }{
		{"expected", "0x8002", "decoded=W", ""},
		{"Golden Output,refWord,corrected,c_hat,dout", "W,W,W,W,W", "decoded=W decoded=W decoded=W decoded=W decoded=W", ""},
		{"decoded,message,codeword,iterations,fods", "W,M,1,2,30", "decoded=W decoded_message=M codeword=1 iterations=2", "fods"},
		{"message,sent,decoded", "M,W,W", "decoded=W", "message sent"},
		{"message,decoded,decoded_message", "M,W,0x40d", "decoded=W decoded_message=M", "message"},
		{"message", "M", "", "message"},
		{"decoded", "M", "decoded_message=M", ""},
		{"expected", "0x40d", "decoded_message=M", ""},
		{"output_hex,expected_decimal", "40d,1037", "decoded_message=M decoded_message=M", ""},
		{"expected", "0x3", "decoded_message=11000000000", ""},
		{"expected", "0xf", "decoded=1111000000000000", ""},
		{"expected", "0x0003", "decoded=1100000000000000", ""},
		{"decoded_matlab,expected (IPA),goldenmsg", "W,W,M", "decoded=W decoded=W decoded_message=M", ""},
		{"decoded,decoded_reed", "W,W", "decoded=W", "decoded_reed"},
		{"decoded_rpa,expected_error,expected_weight", "W,W,128", "", "decoded_rpa expected_error expected_weight"},
		{"codeword", "W", "", "codeword"},
		{"codeword", "0x0001", "", "codeword"},
		{"is_codeword,num_iters,expected_msg", "TRUE,2.0,M", "codeword=1 iterations=2 decoded_message=M", ""},
		{"uhat,xhat,m_hat,y_hat,final_output", "M,W,M,W,W", "decoded_message=M decoded_message=M decoded=W decoded=W decoded=W", ""},
		{"decoded,message,iterations", "W,NA,-", "decoded=W", "message iterations"},
		{"expected_codeword", "W", "decoded=W", ""},
		{"result,valid,iteration,expected_snr,r", "PASS,1,7,3.5,W", "", "result valid iteration expected_snr r"},
		{"decoded,m,tie,schema", ",4.0,Smallest,1", "", "decoded"},
		{numbered("decoded_", 1), listed(second, "0", "1", ","), "decoded=W", ""},
		{"expected,actual,expected_iterations,stage,schema", "W,W,2,x,1", "", "expected actual expected_iterations stage"},
		{"expected,actual", "W,W", "decoded=W", "actual"},
	} {
		text := "received," + c.header + "\n" + first + "," + spell.Replace(c.row) + "\n"
		reader := open(strings.NewReader(text), "f", Options{Design: designOf(4, 2, 0), Vectors: true})
		record, err := reader.Read()
		var got []string
		for _, answer := range record.Answers {
			got = append(got, fmt.Sprintf("%s=%s", answer.Kind, answer.Value))
		}
		slices.Sort(got)
		want := strings.Fields(spell.Replace(c.answers))
		slices.Sort(want)
		summary := reader.Summary()
		if err != nil || !slices.Equal(got, want) || strings.Join(summary.Unchecked, " ") != c.unchecked || len(summary.Checked) != len(want) {
			t.Errorf("%s gave %v, %+v, %v", c.header, got, summary, err)
		}
	}
}

func TestAnswersInCapturesAndVariables(t *testing.T) {
	for _, text := range []string{
		ila + "u/received[15:0],u/decoded[15:0],u/iterations[7:0],u/codeword" + ilaRadixes + "HEX,UNSIGNED,HEX,HEX\n0,0,1,1a07,6663,10,0\n0,0,1,8002,32770,11,0\n",
		octaveMatrix("received") + octaveMatrix("decoded") + octave("iterations", "matrix", "# rows: 1\n# columns: 2\n", " 16 17\n") + octave("codeword", "bool", "", "0\n"),
	} {
		records, err := readAll(strings.NewReader(text), "f", Options{Design: designOf(4, 2, 0), Vectors: true})
		if err != nil || len(records) != 2 {
			t.Fatalf("got %v, %v", records, err)
		}
		if a := records[1].Answers; a.Value(DecodedWord) != second || a.Value(Iterations) != "17" || a.Value(CodewordFlag) != "0" {
			t.Errorf("got %v from\n%s", a, text)
		}
	}
}

func TestAnAnswerThatCannotBeReadIsRefusedUnlessIgnored(t *testing.T) {
	text := "received,expected\n" + first + ",pass\n"
	options := Options{Design: designOf(4, 2, 0), Vectors: true}
	if _, err := readAll(strings.NewReader(text), "f", options); err == nil || !strings.Contains(err.Error(), "give --ignore-column expected") {
		t.Errorf("got %v", err)
	}
	options.Ignore = []string{"expected"}
	if records, err := readAll(strings.NewReader(text), "f", options); err != nil || records[0].Answers != nil {
		t.Errorf("got %v, %v", records, err)
	}
}

func TestMessagesOnABusAsWideAsAWord(t *testing.T) {
	text := ila + "received[15:0],decoded[15:0]" + ilaRadixes + "HEX,HEX\n" + strings.Repeat("0,0,0,1a07,040d\n", 8)
	records, err := readAll(strings.NewReader(text), "f", Options{Design: designOf(4, 2, 0), Vectors: true})
	if err != nil || records[0].Answers.Value(DecodedMessage) != "10110000001" {
		t.Errorf("got %v, %v", records, err)
	}
}
