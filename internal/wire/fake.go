package wire

import (
	"fmt"
	"io"
	"sync"

	"github.com/rmfpga/rmfpga/rm"
)

// A Fake speaks the protocol, with a golden decoder in place of the RTL, and can be made to
// misbehave. It is the host's end of the port, and works inside a testing/synctest bubble.
// Set its fields before the first Write.
type Fake struct {
	Profile
	// Tamper, unless nil, gives the packets to send in place of each honest reply.
	// It may sleep, and may send bytes of its own with Send.
	Tamper func(request, reply Packet) []Packet
	// Fault, unless nil, may change each result as it leaves a core's decoder.
	Fault func(core int, result *rm.Result)

	golden  rm.FrameDecoder
	layout  Layout
	in, out *Queue
	serve   sync.Once
	session uint32
	cores   []fakeCore
}

// NewFake returns a device with a hard decoder of the code.
func NewFake(code rm.Code) *Fake {
	return NewFakeOf(must(rm.NewDesign(rm.Settings{"m": fmt.Sprint(code.M()), "r": fmt.Sprint(code.R()), "fod": "fht"})), 1)
}

// NewFakeOf returns a device with that many decoders. It panics if the design fails its check.
func NewFakeOf(d rm.Design, cores int) *Fake {
	f := &Fake{Profile: NewProfile(d, cores), golden: must(d.Golden(1)), layout: LayoutOf(d), in: NewQueue(), out: NewQueue()}
	f.Simulated, f.Window, f.ClockHz = true, 4096, 100_000_000
	return f
}

// must is for what cannot fail on a code that a device can have.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func (f *Fake) Read(p []byte) (int, error) { return f.out.Read(p) }

func (f *Fake) Write(p []byte) (int, error) {
	f.serve.Do(func() { go f.run() })
	return f.in.Write(p)
}

// Close unplugs the device.
func (f *Fake) Close() error {
	f.in.Close()
	f.out.Close()
	return nil
}

// Send puts raw bytes on the line to the host, and reports whether the port is still open.
func (f *Fake) Send(data []byte) bool {
	_, err := f.out.Write(data)
	return err == nil
}

// Backlog returns the most bytes that have ever waited for the device to read them.
func (f *Fake) Backlog() int { return f.in.Peak() }

func (f *Fake) run() {
	for index := range f.CoreCount() {
		f.cores = append(f.cores, newFakeCore(f, index))
	}
	var scanner Scanner
	// Like the RTL, it reads nothing past a request until it has answered.
	for b := make([]byte, 1); ; {
		if _, err := io.ReadFull(f.in, b); err != nil {
			return
		}
		for _, request := range scanner.Scan(b) {
			status, data := f.answer(request)
			reply := request
			reply.Kind, reply.Body = request.Kind|ReplyFlag, append([]byte{byte(status)}, data...)
			replies := []Packet{reply}
			if f.Tamper != nil {
				replies = f.Tamper(request, reply)
			}
			for _, p := range replies {
				f.Send(p.Encode())
			}
		}
	}
}

func (f *Fake) answer(request Packet) (status Status, data []byte) {
	if request.Kind == Identify {
		return StatusOK, f.marshal()
	}
	if request.Kind == Open {
		f.session = request.Session
	}
	cores, body := f.addressed(request.Body)
	switch {
	case len(cores) == 0:
		return StatusMalformed, nil
	case request.Session != f.session:
		return StatusNoSession, nil
	}
	for i := range cores {
		status, data = cores[i].serve(request.Kind, body)
	}
	return status, data
}

// addressed returns the cores that a request is for, and the rest of its body.
func (f *Fake) addressed(body []byte) (cores []fakeCore, rest []byte) {
	switch {
	case f.Version == FirstVersion:
		return f.cores, body
	case len(body) > 0 && body[0] == EveryCore:
		return f.cores, body[1:]
	case len(body) > 0 && int(body[0]) < len(f.cores):
		return f.cores[body[0]:][:1], body[1:]
	}
	return nil, nil
}
