package rational

// WithPrimes makes a call draw the given primes first, and count all its draws.
func WithPrimes(primes []uint64, draws *int) Option {
	return func(s *settings) {
		*draws = 0
		s.nextDraw = func(random uint64) uint64 {
			if *draws++; *draws <= len(primes) {
				return primes[*draws-1]
			}
			return random
		}
	}
}

// NarrowPrimes is how many primes of 24 bits the bounds suppose.
var NarrowPrimes = int(narrow.count)

// WithPatience gives primes and lifting so many nanoseconds, by their own estimate, before Bareiss's method takes over.
func WithPatience(nanoseconds float64) Option { return func(s *settings) { s.patient = &nanoseconds } }
