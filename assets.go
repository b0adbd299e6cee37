// Package rmfpga holds the files that the rmfpga binary carries, so that it works from any folder.
// Programs that use the decoder import the packages rm and host instead.
package rmfpga

import "embed"

// Assets is the RTL, the model's harness, the constraints and the scripts.
// The names of the files inside it may change between releases.
//
//go:embed rtl constraints scripts
var Assets embed.FS
