package rm

// primitivePolynomials define GF(2^m), for each m. Bit i is the coefficient of α^i.
var primitivePolynomials = [maxM + 1]int{2: 7, 11, 19, 37, 67, 131, 285, 529, 1033}

// powersOfAlpha lists α^0 to α^(n-2) in GF(2^m), which are all the coordinates but 0.
func powersOfAlpha(m int) []int {
	n := 1 << m
	powers := make([]int, 0, n-1)
	for power := 1; len(powers) < n-1; {
		powers = append(powers, power)
		if power <<= 1; power >= n {
			power ^= primitivePolynomials[m]
		}
	}
	return powers
}

// coprimeFrom returns the least integer from least up that shares no factor with order. Steps of that
// size visit every power of α before they repeat.
func coprimeFrom(least, order int) int {
	for gcd(least, order) != 1 {
		least++
	}
	return least
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
