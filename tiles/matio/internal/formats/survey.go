package formats

import (
	"math/bits"

	"github.com/pluqpar/pluqpar/tiles"
	"github.com/pluqpar/pluqpar/tiles/matio/internal/positions"
)

// A survey gathers, number by number, what tells the formats of bare numbers apart.
type survey struct {
	whole          bool // the file was seen to its end
	commas         bool // part the numbers
	dots           bool // stand for zeros
	lines, numbers uint64
	lengths        [3]uint64 // of the first lines
	ragged         bool
	raggedFrom     int64 // the line of the file that first differs in length

	opening  [4]uint64 // the first numbers
	naturals int       // how many of those, from the start, are natural

	length  uint64    // of the current line
	current [3]uint64 // its first numbers, with notNatural for any other entry

	// As triples.
	seen       *positions.Set
	stray      bool // a line is no position within the first line's sizes
	repeated   bool
	terminated bool // the last line is 0 0 0

	// As an alist.
	weights, indices uint64
	notAlist         bool
}

// notNatural is no size and no index.
const notNatural = 1<<64 - 1

func (s *survey) add(value uint64, natural bool) {
	if s.numbers < uint64(len(s.opening)) {
		s.opening[s.numbers] = value
		if natural && uint64(s.naturals) == s.numbers {
			s.naturals++
		}
	}
	if !natural {
		value = notNatural
	}
	if s.length < uint64(len(s.current)) {
		s.current[s.length] = value
	}
	s.addToAlist(value)
	s.numbers++
	s.length++
}

func (s *survey) addToAlist(value uint64) {
	cols, rows := s.opening[0], s.opening[1]
	switch {
	case s.numbers < 2:
	case value > max(rows, cols), max(rows, cols) > tiles.MaxSide:
		s.notAlist = true
	case s.numbers < 4:
	case s.numbers-4 < cols+rows:
		s.weights += value
	case s.numbers-4 >= cols*(1+s.opening[2])+rows*(1+s.opening[3]): // past even padded lists
		s.notAlist = true
	case value != 0:
		s.indices++
	}
}

func (s *survey) endLine() {
	if s.lines < uint64(len(s.lengths)) {
		s.lengths[s.lines] = s.length
	}
	s.ragged = s.ragged || s.length != s.width()
	if s.lines > 0 && s.width() == 3 {
		s.addTriple()
	}
	s.lines++
	s.length = 0
}

func (s *survey) addTriple() {
	s.stray = s.stray || s.terminated
	s.terminated = s.length == 3 && s.current == [3]uint64{}
	i, j := s.current[0]-1, s.current[1]-1
	switch {
	case s.terminated, s.stray:
	case s.naturals < 3 || i >= s.opening[0] || j >= s.opening[1]:
		s.stray = true
	case !s.repeated:
		if s.seen == nil {
			s.seen = positions.New(s.opening[0], s.opening[1])
		}
		s.repeated = !s.seen.Insert(i, j)
	}
}

func (s *survey) width() uint64 { return s.lengths[0] }

// entries counts the lines that would be entries of an SMS file.
func (s *survey) entries() uint64 {
	if s.terminated {
		return s.lines - 2
	}
	return s.lines - 1
}

// denseCount returns how many numbers a dense file with this opening has.
func (s *survey) denseCount() (count uint64, ok bool) {
	high, low := bits.Mul64(s.opening[0], s.opening[1])
	return low + 2, s.naturals >= 2 && high == 0 && low < 1<<63
}

func (s *survey) fitsDense() bool {
	count, ok := s.denseCount()
	return ok && s.numbers == count
}

func (s *survey) fitsAlist() bool {
	return s.naturals == 4 && !s.notAlist && s.lengths[1] == 2 &&
		s.numbers-4 >= s.opening[0]+s.opening[1] && s.indices == s.weights
}

// settled reports whether no more numbers could change the verdict, other than
// to an error that reading would meet too.
func (s *survey) settled() bool {
	const cheap = 1 << 16 // so many numbers are worth a better message
	switch {
	case s.dots:
		return true
	case s.width() == 1:
		return s.lines > 2 || s.lines == 2 && s.length > max(s.opening[1], 1) || s.lines == 1 && s.length > 1
	case s.lines == 0:
		count, ok := s.denseCount()
		return s.numbers > 3 && (!ok || s.numbers > count)
	case s.width() == 2:
		count, ok := s.denseCount()
		tooLong := (!ok || s.numbers > count) && s.notAlist
		return s.naturals < 2 || s.numbers > cheap && (s.lengths[1] != 2 || tooLong)
	case s.width() == 3:
		return s.stray || s.ragged
	}
	return s.lines > 1
}
