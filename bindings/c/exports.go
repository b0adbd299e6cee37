package main

/*
#include "rmfpga.h"
enum { RMFPGA_CAUSE_BYTES = 512 };
*/
import "C"

import (
	"errors"
	"fmt"
	"io"
	"log"
	"strings"
	"sync"
	"sync/atomic"
	"unsafe"
)

// maxFrames keeps the size of every array within an int. It also catches a negative count.
const maxFrames = 1 << 31

var (
	models     sync.Map // by handle
	lastHandle atomic.Uintptr
)

// Package rm logs a warning when it falls back on slower kernels, and a library must not print.
func init() { log.SetOutput(io.Discard) }

// guard runs a call, and returns 0, or -1 with the cause of its error or panic.
func guard(cause *C.char, call func() error) (status C.int) {
	var err error
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("a fault inside rmfpga: %v", fault)
		}
		if err != nil {
			text := view[byte](unsafe.Pointer(cause), C.RMFPGA_CAUSE_BYTES)
			end := min(len(err.Error()), len(text)-1)
			text[copy(text, strings.ToValidUTF8(err.Error()[:end], ""))] = 0
			status = -1
		}
	}()
	err = call()
	return 0
}

func withModel(handle C.uintptr_t, frames C.size_t, cause *C.char, call func(*model) error) C.int {
	return guard(cause, func() error {
		m, open := models.Load(uintptr(handle))
		if !open {
			return errors.New("the decoder is not open: make one with rmfpga_open")
		}
		if frames > maxFrames {
			return fmt.Errorf("%d frames are too many for one call: give at most 2^31", frames)
		}
		return call(m.(*model))
	})
}

// view returns the caller's array as a slice, which is nil for NULL.
func view[T any](array unsafe.Pointer, length int) []T {
	if array == nil {
		return nil
	}
	return unsafe.Slice((*T)(array), length)
}

//export rmfpga_go_open
func rmfpga_go_open(settings, cause *C.char) (handle C.uintptr_t) {
	guard(cause, func() error {
		if settings == nil {
			return errors.New(`the settings are NULL: give a text such as "design=ensemble m=6 r=3"`)
		}
		m, err := newModel(C.GoString(settings))
		if err == nil {
			handle = C.uintptr_t(lastHandle.Add(1))
			models.Store(uintptr(handle), m)
		}
		return err
	})
	return handle
}

//export rmfpga_go_close
func rmfpga_go_close(handle C.uintptr_t) { models.Delete(uintptr(handle)) }

//export rmfpga_go_get
func rmfpga_go_get(handle C.uintptr_t, name, cause *C.char) C.int {
	value := -1
	withModel(handle, 0, cause, func(m *model) (err error) {
		value, err = m.get(C.GoString(name))
		return err
	})
	return C.int(value)
}

//export rmfpga_go_encode
func rmfpga_go_encode(handle C.uintptr_t, frames C.size_t, messages, words *C.uint8_t, cause *C.char) C.int {
	return withModel(handle, frames, cause, func(m *model) error {
		if frames > 0 && (messages == nil || words == nil) {
			return errors.New("the messages or the words are NULL: give both arrays")
		}
		return m.encode(view[byte](unsafe.Pointer(messages), int(frames)*m.k), view[byte](unsafe.Pointer(words), int(frames)*m.n))
	})
}

//export rmfpga_go_decode
func rmfpga_go_decode(handle C.uintptr_t, frames C.size_t, llrs *C.double, gain C.double, passes *C.int32_t,
	words, messages *C.uint8_t, results *C.rmfpga_result, cause *C.char,
) C.int {
	return withModel(handle, frames, cause, func(m *model) error {
		if frames > 0 && llrs == nil {
			return errors.New("the llrs are NULL: give n for each frame")
		}
		count := int(frames)
		return m.decode(view[float64](unsafe.Pointer(llrs), count*m.n), float64(gain), view[int32](unsafe.Pointer(passes), count), outputs{
			words:    view[byte](unsafe.Pointer(words), count*m.n),
			messages: view[byte](unsafe.Pointer(messages), count*m.k),
			results:  view[result](unsafe.Pointer(results), count),
		})
	})
}
