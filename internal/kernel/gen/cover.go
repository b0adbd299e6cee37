package main

import "slices"

// A cover says, for each gate, from which earlier nodes one instruction computes it.
type cover [][]int

// binaryCover gives each gate an instruction of its own.
func binaryCover(c *circuit) cover {
	leaves := make(cover, len(c.nodes))
	for i, n := range c.nodes {
		if n.isGate() {
			leaves[i] = []int{n.a.node(), n.b.node()}
		}
	}
	return leaves
}

// ternaryCover packs gates into few three-input instructions, as an FPGA tool packs them into LUTs.
func ternaryCover(c *circuit) cover {
	cuts := threeInputCuts(c)
	leaves := binaryCover(c)
	// Start from the widest cuts, so that gates which only join two instructions are gone.
	for i := range leaves {
		for _, cut := range cuts[i] {
			if len(cut) > len(leaves[i]) {
				leaves[i] = cut
			}
		}
	}
	users := leaves.users(c)
	for range 3 {
		for i := range leaves {
			leaves.improve(i, cuts[i], users)
		}
	}
	return leaves
}

// threeInputCuts lists, for each gate, the sets of up to three nodes that determine it.
func threeInputCuts(c *circuit) [][][]int {
	cuts := make([][][]int, len(c.nodes))
	withSelf := func(s signal) [][]int { return append(slices.Clone(cuts[s.node()]), []int{s.node()}) }
	for i, n := range c.nodes {
		if !n.isGate() {
			continue
		}
		for _, left := range withSelf(n.a) {
			for _, right := range withSelf(n.b) {
				cut := slices.Compact(slices.Sorted(slices.Values(slices.Concat(left, right))))
				seen := slices.ContainsFunc(cuts[i], func(other []int) bool { return slices.Equal(cut, other) })
				if len(cut) <= 3 && !seen {
					cuts[i] = append(cuts[i], cut)
				}
			}
		}
	}
	return cuts
}

// users counts the stores and the needed instructions that read each node.
func (leaves cover) users(c *circuit) []int {
	users := make([]int, len(c.nodes))
	for _, n := range c.nodes {
		if n.kind == storeNode {
			leaves.use([]int{n.a.node()}, users, +1)
		}
	}
	return users
}

// use adds or removes a reader of the nodes, and returns how many instructions come or go with it.
func (leaves cover) use(nodes, users []int, change int) int {
	instructions := 0
	for _, i := range nodes {
		wasUsed := users[i] > 0
		users[i] += change
		if wasUsed != (users[i] > 0) && leaves[i] != nil {
			instructions += 1 + leaves.use(leaves[i], users, change)
		}
	}
	return instructions
}

// improve gives a gate the cut that needs the fewest instructions beyond those others need.
func (leaves cover) improve(gate int, cuts [][]int, users []int) {
	if users[gate] > 0 {
		leaves.use(leaves[gate], users, -1)
	}
	cost := func(cut []int) int {
		defer leaves.use(cut, users, -1)
		return leaves.use(cut, users, +1)
	}
	for _, cut := range cuts {
		if cost(cut) < cost(leaves[gate]) {
			leaves[gate] = cut
		}
	}
	if users[gate] > 0 {
		leaves.use(leaves[gate], users, +1)
	}
}
