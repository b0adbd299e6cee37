package board

var (
	// The CP2103 accepts a request for 1,000,000 baud, and then runs at 921,600.
	cp2103 = Bridge{Chip: "CP2103", VID: 0x10c4, PID: 0xea60,
		Bauds: []int{9600, 19200, 38400, 57600, 115200, 230400, 460800, 500000, 576000, 921600}}
	ftdiBauds = append(append([]int{}, cp2103.Bauds...), 1000000, 1500000, 2000000, 3000000)
)

var table = []Board{
	{
		Name: "vc709", Title: "AMD VC709", Family: Xilinx7, Part: "xc7vx690tffg1761-2",
		Top:      "rm_vc70x_top",
		Capacity: Capacity{LUTs: 433200, MemoryLUTs: 174200, FlipFlops: 866400, BRAM36: 1470},
		InputMHz: 200, ClockMHz: 150,
		Bridge: cp2103,
		Loader: Loader{Args: []string{"-b", "vc709"}, MinVersion: "0.13.0"},
	},
	{
		Name: "vc707", Title: "AMD VC707", Family: Xilinx7, Part: "xc7vx485tffg1761-2",
		Top:      "rm_vc70x_top",
		Capacity: Capacity{LUTs: 303600, MemoryLUTs: 130800, FlipFlops: 607200, BRAM36: 1030},
		InputMHz: 200, ClockMHz: 150,
		Bridge: cp2103,
		Loader: Loader{Args: []string{"-c", "digilent"}, MinVersion: "1.1.0"},
	},
	{
		Name: "arty-a7-100t", Title: "Digilent Arty A7-100T", Family: Xilinx7, Part: "xc7a100tcsg324-1",
		Top:      "rm_arty_top",
		Capacity: Capacity{LUTs: 63400, MemoryLUTs: 19000, FlipFlops: 126800, BRAM36: 135},
		InputMHz: 100, ClockMHz: 100, Lanes: 8,
		Bridge: Bridge{Chip: "FT2232H", VID: 0x0403, PID: 0x6010, Interface: 1, Bauds: ftdiBauds},
		Loader: Loader{Args: []string{"-b", "arty_a7_100t"}},
	},
	{
		Name: "ulx3s-85f", Title: "Radiona ULX3S 85F", Family: ECP5, Part: "LFE5U-85F-6BG381C",
		Top:      "rm_ulx3s_top",
		Capacity: Capacity{LUTs: 83640, MemoryLUTs: 41820, FlipFlops: 83640, BRAM36: 104},
		InputMHz: 25, ClockMHz: 75, Lanes: 5,
		Bridge: Bridge{Chip: "FT231X", VID: 0x0403, PID: 0x6015, Bauds: ftdiBauds},
		Loader: Loader{Args: []string{"-b", "ulx3s"}},
	},
}
