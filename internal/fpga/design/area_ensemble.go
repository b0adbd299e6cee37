package design

import "math/bits"

// ensembleArea is fitted to Yosys's counts for single nodes, and for RM(6,3), RM(7,3) and RM(8,4).
func ensembleArea(d Design) areas {
	n, width := float64(int(1)<<d.M), float64(d.LLRBits)
	pass, cycles := ensembleNode(d.M, d.R, width)
	// The sizes of rm_ensemble_pkg's result buffer, and of what it keeps for a frame.
	addresses := 1 << min(max(bits.Len(uint(3*d.Nmax*(cycles+d.M+4)/4)), 9), 12)
	kept := n + 2*(width+float64(d.M)) + 8

	a := softArea(d)
	a.decoder = Area{
		LUTs:   150 + 5.9*n*width + pass.LUTs,
		BRAM36: float64(addresses)*kept/(36*1024) + ringBRAM36(n*width, cycles) + pass.BRAM36,
	}
	a.harness.BRAM36 += (float64(d.FramesInFlight())/1024 - 1) * (n + 24) / 36
	return a
}

// ensembleNode returns the area and the cycles of rm_ensemble_node, for values of a width.
func ensembleNode(m, r int, width float64) (area Area, cycles int) {
	n := float64(int(1) << m)
	switch r {
	case m - 1:
		return Area{LUTs: 1.85 * n * width}, m
	case 1:
		return Area{LUTs: n * (float64(m) + 1.4) * (width + float64(m)/2)}, 2*m - 1
	}
	v, vCycles := ensembleNode(m-1, r-1, width)
	u, uCycles := ensembleNode(m-1, r, width)
	return Area{
		LUTs:   2.6*n*width + v.LUTs + u.LUTs,
		BRAM36: ringBRAM36(n*(width+0.5), vCycles) + v.BRAM36 + u.BRAM36,
	}, vCycles + uCycles + 2
}

// ringBRAM36 returns the block memory of rm_ring_delay, which keeps a short delay in LUTs.
func ringBRAM36(width float64, cycles int) float64 {
	if cycles <= 33 {
		return 0
	}
	return width / 72
}
