package numa

// hugePage is the size of a huge page wherever base pages have 4 KiB.
const hugePage = 2 << 20

// Place prepares a large block that all workers will use: it asks for huge pages, and spreads
// the block evenly over the nodes on which the process may run. Call it before the block is first
// written, since pages that already exist stay where they are. A memory policy that the process
// already has, as under numactl, stands: the block is then not spread.
//
// Place is only advice. It keeps the contents, leaves blocks under 4 MiB alone, and does without
// whatever the system refuses; [Detect] reports what that is.
func Place(memory []byte) {
	if len(memory) >= 2*hugePage {
		place(memory)
	}
}
