package main

import (
	"cmp"
	"slices"
)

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
	users := leaves.users(c)
	for range 3 {
		for gate := range leaves {
			leaves.improve(gate, cuts[gate], users)
		}
		for gate := range leaves {
			leaves.dissolve(gate, cuts, users)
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

// replace gives a gate another cut, and returns by how much the number of instructions grows.
func (leaves cover) replace(gate int, cut, users []int) int {
	old := leaves[gate]
	leaves[gate] = cut
	if users[gate] == 0 {
		return 0
	}
	return leaves.use(cut, users, +1) - leaves.use(old, users, -1)
}

// improve gives a gate the best of the cuts, and returns the growth as replace does.
func (leaves cover) improve(gate int, cuts [][]int, users []int) int {
	total := 0
	for _, cut := range cuts {
		old := leaves[gate]
		// Of equally cheap cuts, the one with the youngest nodes frees registers soonest.
		if growth := leaves.replace(gate, cut, users); cmp.Or(growth, slices.Compare(old, cut)) < 0 {
			total += growth
		} else {
			leaves.replace(gate, old, users)
		}
	}
	return total
}

// dissolve moves a gate into all its readers at once, if that saves instructions.
func (leaves cover) dissolve(gate int, cuts [][][]int, users []int) {
	if leaves[gate] == nil || users[gate] < 2 {
		return
	}
	oldLeaves, oldUsers, growth := slices.Clone(leaves), slices.Clone(users), 0
	for reader := range leaves {
		if !slices.Contains(leaves[reader], gate) {
			continue
		}
		others := slices.DeleteFunc(slices.Clone(cuts[reader]), func(cut []int) bool { return slices.Contains(cut, gate) })
		if len(others) > 0 {
			growth += leaves.replace(reader, others[0], users)
			growth += leaves.improve(reader, others, users)
		}
	}
	if growth >= 0 {
		copy(leaves, oldLeaves)
		copy(users, oldUsers)
	}
}
