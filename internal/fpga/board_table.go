package fpga

import (
	"github.com/rmfpga/rmfpga/link"
	"github.com/rmfpga/rmfpga/rm"
)

const ft2232, ft231x = "0x0403:0x6010", "0x0403:0x6015"

var table = []Board{
	{
		Name: "vc709", Title: "AMD VC709", Family: Xilinx7, Part: "xc7vx690tffg1761-2",
		Top:      "rm_vc70x_top",
		Capacity: Capacity{LUTs: 433200, MemoryLUTs: 174200, FlipFlops: 866400, BRAM36: 1470},
		InputMHz: 200, ClockMHz: 150,
		Bridge: link.CP2103,
		Loader: Loader{Args: []string{"-b", "vc709"}, USB: ft2232, MinVersion: "0.13.0"},
	},
	{
		Name: "vc707", Title: "AMD VC707", Family: Xilinx7, Part: "xc7vx485tffg1761-2",
		Top:      "rm_vc70x_top",
		Capacity: Capacity{LUTs: 303600, MemoryLUTs: 130800, FlipFlops: 607200, BRAM36: 1030},
		InputMHz: 200, ClockMHz: 150,
		Bridge: link.CP2103,
		Loader: Loader{Args: []string{"-c", "digilent"}, USB: ft2232, MinVersion: "1.1.0"},
	},
	{
		Name: "arty-a7-100t", Title: "Digilent Arty A7-100T", Family: Xilinx7, Part: "xc7a100tcsg324-1",
		Top:      "rm_arty_top",
		Capacity: Capacity{LUTs: 63400, MemoryLUTs: 19000, FlipFlops: 126800, BRAM36: 135},
		InputMHz: 100, ClockMHz: 100, Lanes: 8,
		Bridge: link.FT2232H,
		Loader: Loader{Args: []string{"-b", "arty_a7_100t"}, USB: ft2232},
	},
	{
		Name: "ulx3s-85f", Title: "Radiona ULX3S 85F", Family: ECP5, Part: "LFE5U-85F-6BG381C",
		Top:      "rm_ulx3s_top",
		Capacity: Capacity{LUTs: 83640, MemoryLUTs: 41820, FlipFlops: 83640, BRAM36: 104},
		InputMHz: 25, ClockMHz: 75, Lanes: 5,
		DesignClockMHz: map[string]float64{rm.Soft: 60, rm.Ensemble: 60},
		Bridge:         link.FT231X,
		Loader:         Loader{Args: []string{"-b", "ulx3s"}, USB: ft231x},
	},
}
