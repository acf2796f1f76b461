package block

import "unsafe"

// Scratch is one goroutine's working memory, taken and released like a stack.
// The zero value is ready.
type Scratch struct {
	memory   []byte
	used     int
	pointers []*byte
	pointed  int

	reused any
	held   Block
	heldAt int // what was used when held was set
}

// Mark is a state of a Scratch to return to.
type Mark struct{ used, pointed int }

// Mark returns the present state.
func (s *Scratch) Mark() Mark { return Mark{s.used, s.pointed} }

// Release gives back all that was taken since the mark.
func (s *Scratch) Release(m Mark) {
	clear(s.pointers[m.pointed:s.pointed]) // or they would keep a matrix alive
	s.used, s.pointed = m.used, m.pointed
	if s.used < s.heldAt {
		s.held, s.heldAt = Block{}, 0
	}
}

// Trim lets go of memory that only an unusual call needed. Nothing may be taken.
func (s *Scratch) Trim() {
	const usual = 32 << 20
	if len(s.memory)+8*len(s.pointers) > usual {
		*s = Scratch{}
	}
}

// Take returns n entries of arbitrary value that start on a cache line and are
// followed by Slack readable bytes.
func Take[T uint8 | uint16 | uint32 | uint64 | int32](s *Scratch, n int) []T {
	start := s.used
	s.used += (n*int(unsafe.Sizeof(T(0))) + 63) &^ 63
	if s.used+Slack > len(s.memory) {
		// What was taken earlier keeps the old memory alive while it is in use.
		s.memory = Aligned(s.used + min(s.used/2, 8<<20) + Slack)
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&s.memory[start])), n)
}

// Pointers returns n nil pointers.
func (s *Scratch) Pointers(n int) []*byte {
	start := s.pointed
	s.pointed += n
	if s.pointed > len(s.pointers) {
		s.pointers = make([]*byte, 2*s.pointed)
	}
	return s.pointers[start:s.pointed:s.pointed]
}

// Reuse returns a value that s keeps from call to call, as it was left, to spare
// an allocation. There is one at a time, and it must not point into a matrix: see Hold.
func Reuse[T any](s *Scratch) *T {
	value, ok := s.reused.(*T)
	if !ok {
		value = new(T)
		s.reused = value
	}
	return value
}

// Hold returns a copy of b that is cleared when the memory taken last is released.
// There is one at a time.
func (s *Scratch) Hold(b Block) *Block {
	s.held, s.heldAt = b, s.used
	return &s.held
}
