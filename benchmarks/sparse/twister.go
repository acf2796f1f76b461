package main

import (
	"math/bits"
	"slices"
)

// twister is the Mersenne Twister, seeded and drawn from as Python's random.Random
// does it. So a few lines of Python or Sage make the same matrices.
type twister struct {
	state [624]uint32
	next  int
}

func seeded(seed int) *twister {
	t := new(twister)
	s, n := &t.state, len(t.state)
	s[0] = 19650218
	for i := 1; i < n; i++ {
		s[i] = 1812433253*(s[i-1]^s[i-1]>>30) + uint32(i)
	}
	for step, i := 0, 1; step < 2*n-1; step++ {
		if mixed := s[i-1] ^ s[i-1]>>30; step < n {
			s[i] = (s[i] ^ mixed*1664525) + uint32(seed)
		} else {
			s[i] = (s[i] ^ mixed*1566083941) - uint32(i)
		}
		if i++; i == n {
			s[0], i = s[n-1], 1
		}
	}
	s[0] = 1 << 31
	return t
}

func (t *twister) word() uint32 {
	s, i, n := &t.state, t.next, len(t.state)
	y := s[i]&(1<<31) | s[(i+1)%n]&(1<<31-1)
	y = s[(i+397)%n] ^ y>>1 ^ y&1*0x9908b0df
	s[i], t.next = y, (i+1)%n
	y ^= y >> 11
	y ^= y << 7 & 0x9d2c5680
	y ^= y << 15 & 0xefc60000
	return y ^ y>>18
}

// below is randrange.
func (t *twister) below(n int) int {
	for {
		if x := int(t.word() >> bits.LeadingZeros32(uint32(n))); x < n {
			return x
		}
	}
}

// order returns the numbers below n, shuffled.
func (t *twister) order(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	for i := n - 1; i > 0; i-- {
		j := t.below(i + 1)
		all[i], all[j] = all[j], all[i]
	}
	return all
}

// sample returns k different numbers below n, as Python's does when n is far above k.
func (t *twister) sample(n, k int) (some []int) {
	for len(some) < min(k, n) {
		if j := t.below(n); !slices.Contains(some, j) {
			some = append(some, j)
		}
	}
	return some
}
