package seeded

import "testing"

// findings are faults that a released verify passed. Each of the first three could make a sweep print a
// rate that was a hundred times too high. In the table, 17 is the entry of the value -15.
var findings = []group{
	{"rm_value_generator", soft42, []edit{
		{"a bit of one threshold is stuck at 1", tableEntry, "writes_q[WriteAt+24+:Q] == 17 ? @ | 1 << Q + 4 : @"},
		{"the same in one copy", tableEntry, "z == 11 && writes_q[WriteAt+24+:Q] == 17 ? @ | 1 << Q + 4 : @"},
		{"the lowest bit of one threshold is stuck at 0 in one copy", tableEntry, "z == 2 && writes_q[WriteAt+24+:Q] == 16 ? @ & ~(1 << Q) : @"},
		{"-15 is not negated at one coordinate", "negated_if(«sent_o[z]», value)", "@ && !(z == 6 && value == 17)"},
	}},
	{"rm_loop_unrotate", soft42, []edit{
		{"the word of pass 23 is rotated wrongly", "= «8'(rotations_i)»", "@ == 22 ? 8'd21 : @"},
	}},
}

const tableEntry = ".entry_i(«writes_q[WriteAt+:24]»)"

func TestVerifyFindsWhatAReleaseMissed(t *testing.T) {
	faults := list(findings)
	built, rtlDir := soft42.build(t, faults)
	if got := soft42.verify(t, built, rtlDir, Fault{}); got.how != "" {
		t.Fatalf("with no fault: %s", got.how)
	}
	for _, f := range faults {
		if got := soft42.verify(t, built, rtlDir, f.Fault); !got.killed {
			t.Errorf("%v gave %+v", f, got)
		}
	}
}
