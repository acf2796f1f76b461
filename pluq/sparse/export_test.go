package sparse

import (
	"math/rand/v2"
	"sync"
)

// WithWhims makes every choice between two ways by a coin, whatever they cost.
func WithWhims(seed uint64) Option {
	var tossing sync.Mutex
	random := rand.New(rand.NewPCG(seed, 0))
	return func(s *settings) {
		s.choose = func(_, _ float64) bool {
			tossing.Lock()
			defer tossing.Unlock()
			return random.IntN(2) == 0
		}
	}
}
