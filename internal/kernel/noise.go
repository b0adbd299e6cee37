package kernel

import "math/bits"

// Undecided marks a value that its first 16 random bits do not settle.
const Undecided = -128

// A Draw kernel makes the received values of count frames, numbered first, first+stride and so on.
// Sent has limbs limbs for each frame, and a frame's values start n bytes after those of the last.
// It always writes 64 values for a limb, so a code shorter than that needs spare room at the end.
//
// Each value is drawn from an alias table by 16 random bits, and negated where a 1 was sent. The low
// bits choose one of 16*pieces columns, and the whole number is compared with that column's threshold.
// Below it the value is the column's own, above it the column's alias, and on it [Undecided].
type Draw func(values []int8, sent []uint64, table []byte, first, stride uint64, count, limbs, n, pieces int)

// The planes of a Draw kernel's table. Each is 64 bytes, of which AVX2 reads half at a time.
// After them comes the value of every 16-bit number, for the portable kernel.
const (
	drawColumnMask  = iota // the number of columns less 1
	drawMiddle             // half the number of columns: the column whose own value is 0
	drawTopBit             // 0x80
	drawPieceStep          // 0x10
	drawPieceBias          // 0x70, which carries every column past a piece into the top bit
	drawSpread             // byte i holds i/8, the byte of a limb that has bit i
	drawBit                // byte i holds 1 << (i%8)
	drawGroups             // the eight limbs hold 0 to 7, which number the groups of eight values
	drawGroupStep          // each limb holds 8
	drawMultipliers        // two planes
	drawRoundKeys   = drawMultipliers + 2
	// Each piece of 16 columns has three planes: the thresholds' high and low bytes, and the aliases.
	drawPieces = drawRoundKeys + 2*philoxRounds

	drawPlaneBytes = 64
)

// PieceColumns is how many columns of the alias table one shuffle instruction reads.
const PieceColumns = 16

// The constants of Philox4x32-7, from Salmon and others, "Parallel random numbers: as easy as 1, 2, 3".
const (
	philoxRounds                         = 7
	philoxMultiplier0, philoxMultiplier1 = 0xd2511f53, 0xcd9e8d57
	philoxKeyStep0, philoxKeyStep1       = 0x9e3779b9, 0xbb67ae85
)

// Philox returns 128 random bits that depend only on the key and on a counter of 128 bits.
func Philox(key, counterLow, counterHigh uint64) (low, high uint64) {
	k0, k1 := uint32(key), uint32(key>>32)
	c0, c1, c2, c3 := uint32(counterLow), uint32(counterLow>>32), uint32(counterHigh), uint32(counterHigh>>32)
	for range philoxRounds {
		high0, low0 := bits.Mul32(philoxMultiplier0, c0)
		high1, low1 := bits.Mul32(philoxMultiplier1, c2)
		c0, c1, c2, c3 = high1^c1^k0, low1, high0^c3^k1, low0
		k0, k1 = k0+philoxKeyStep0, k1+philoxKeyStep1
	}
	return uint64(c0) | uint64(c1)<<32, uint64(c2) | uint64(c3)<<32
}

// DrawTable lays out a key and an alias table for a [Draw] kernel. The number of columns is a power
// of two from 16 to 256, and the own value of column c is c less half that number. A threshold's low
// bits must be its column, and no alias may be [Undecided].
func DrawTable(key uint64, thresholds []uint16, aliases []int8) []byte {
	columns := len(thresholds)
	planeBytes := (drawPieces + 3*columns/PieceColumns) * drawPlaneBytes
	table := asBytes(aligned[int8](planeBytes + 1<<16))
	for random := range 1 << 16 {
		column, value := random&(columns-1), int8(Undecided)
		if threshold := int(thresholds[column]); random < threshold {
			value = int8(column - columns/2)
		} else if random > threshold {
			value = aliases[column]
		}
		table[planeBytes+random] = byte(value)
	}
	for i := range drawPlaneBytes {
		set := func(plane, value int) { table[plane*drawPlaneBytes+i] = byte(value) }
		setLimb := func(plane int, limb uint32) { set(plane, int(byte(uint64(limb)>>(i%8*8)))) }
		set(drawColumnMask, columns-1)
		set(drawMiddle, columns/2)
		set(drawTopBit, 0x80)
		set(drawPieceStep, PieceColumns)
		set(drawPieceBias, 0x80-PieceColumns)
		set(drawSpread, i/8)
		set(drawBit, 1<<(i%8))
		setLimb(drawGroups, uint32(i/8))
		setLimb(drawGroupStep, 8)
		setLimb(drawMultipliers, philoxMultiplier0)
		setLimb(drawMultipliers+1, philoxMultiplier1)
		for round := range philoxRounds {
			setLimb(drawRoundKeys+2*round, uint32(key)+uint32(round)*philoxKeyStep0)
			setLimb(drawRoundKeys+2*round+1, uint32(key>>32)+uint32(round)*philoxKeyStep1)
		}
		for piece := range columns / PieceColumns {
			// The vector compare is signed, so the thresholds are stored with their top bits inverted.
			column := piece*PieceColumns + i%PieceColumns
			set(drawPieces+3*piece, int(thresholds[column]>>8^0x80))
			set(drawPieces+3*piece+1, int(thresholds[column]^0x80))
			set(drawPieces+3*piece+2, int(aliases[column]))
		}
	}
	return table
}

// RandomBits returns the 16 bits from which a [Draw] kernel draws the value at coordinate z of a frame.
func RandomBits(key, frame uint64, z int) uint16 {
	high, low := Philox(key, frame, uint64(z/8))
	return uint16(byte(high>>(z%8*8)))<<8 | uint16(byte(low>>(z%8*8)))
}

func portableDraw(values []int8, sent []uint64, table []byte, first, stride uint64, count, limbs, n, _ int) {
	keys, drawn, out := table[drawRoundKeys*drawPlaneBytes:], (*[1 << 16]byte)(table[len(table)-1<<16:]), asBytes(values)
	key := uint64(octetAt(keys, 0) | octetAt(keys, drawPlaneBytes)<<32)
	for i := range count {
		for group := range (n + 7) / 8 {
			high, low := Philox(key, first+uint64(i)*stride, uint64(group))
			const evenBytes = 0x00ff00ff00ff00ff
			even, odd := high&evenBytes<<8|low&evenBytes, high&^evenBytes|low>>8&evenBytes
			eight := octet(drawn[uint16(even)]) | octet(drawn[uint16(odd)])<<8 |
				octet(drawn[uint16(even>>16)])<<16 | octet(drawn[uint16(odd>>16)])<<24 |
				octet(drawn[uint16(even>>32)])<<32 | octet(drawn[uint16(odd>>32)])<<40 |
				octet(drawn[even>>48])<<48 | octet(drawn[odd>>48])<<56
			// Negation leaves Undecided as it is.
			eight.negated(maskOf(byte(sent[i*limbs+group/8]>>(group%8*8)))).store(out, i*n+8*group)
		}
	}
}
