package tiles

import "github.com/pluqpar/pluqpar/tiles/internal/block"

func (j *job) fitsStrassen(rows, cols, depth int) bool {
	return j.strassen && min(rows, cols, depth) >= j.shape.Strassen
}

// strassen plans one step of Winograd's variant: seven products of half the
// size, with three temporaries. It runs when the operands are ready, since it
// looks at them.
func (p Plan) strassen(m product) {
	rows, cols, depth := len(m.c.Rows)/2, p.halfColumns(m.c.Cols), p.halfColumns(m.a.Cols)
	var memory [][]byte
	if p.looksDense(m.a) && p.looksDense(m.b) {
		memory = p.spare.borrow(p.field.bytesFor(rows, depth), p.field.bytesFor(depth, cols), p.field.bytesFor(rows, cols))
	}
	if memory == nil {
		p.classical(m)
		return
	}
	X, Y, Z := p.field.blockIn(memory[0], rows, depth), p.field.blockIn(memory[1], depth, cols), p.field.blockIn(memory[2], rows, cols)
	A11, A12, A21, A22 := quadrants(m.a, rows, depth)
	B11, B12, B21, B22 := quadrants(m.b, depth, cols)
	C11, C12, C21, C22 := quadrants(m.c, rows, cols)
	add := func(dst, x, y block.Block) { p.combine(dst, x, y, block.Plus) }
	sub := func(dst, x, y block.Block) { p.combine(dst, x, y, block.Minus) }
	mul := func(c, a, b block.Block) { p.multiply(product{c, a, b, m.sign}) }

	p.pass("add", Z, p.passDuration(rows, cols), func(p Plan, r rect) { p.storage.Clear(r.of(Z)) })
	mul(Z, A11, B11)
	add(C11, C11, Z)
	mul(C11, A12, B21)

	add(X, A21, A22)
	sub(Y, B12, B11)
	sub(C22, C22, C12) // so that what C12 gains can be passed on
	mul(C12, X, Y)

	sub(X, X, A11)
	sub(Y, B22, Y)
	mul(Z, X, Y)
	add(C22, C22, C12)
	add(C12, C12, Z)

	sub(X, A12, X)
	mul(C12, X, B22)
	sub(Y, B21, Y)
	mul(C21, A22, Y)

	sub(X, A11, A21)
	sub(Y, B22, B12)
	mul(Z, X, Y)
	add(C21, C21, Z)
	add(C22, C22, Z)
	p.add(task{kind: "plan", writes: []block.Block{X, Y, Z}, body: func(p Plan) { p.spare.giveBack(memory) }})

	// What an odd side leaves over.
	p.multiply(m.tile(rect{0, 0, 2 * rows, 2 * cols}).terms(2*depth, m.a.Cols-2*depth))
	p.multiply(m.tile(rect{0, 2 * cols, 2 * rows, m.c.Cols - 2*cols}))
	p.multiply(m.tile(rect{2 * rows, 0, len(m.c.Rows) - 2*rows, m.c.Cols}))
}

func quadrants(b block.Block, rows, cols int) (_, _, _, _ block.Block) {
	return b.View(0, 0, rows, cols), b.View(0, cols, rows, cols), b.View(rows, 0, rows, cols), b.View(rows, cols, rows, cols)
}

// halfColumns keeps the quadrants of packed bits on the same bit of their words.
func (j *job) halfColumns(cols int) int {
	if j.field.Bits() == 1 && cols >= 128 {
		return cols / 128 * 64
	}
	return cols / 2
}

// looksDense samples b for runs of zeros. The classical product skips those,
// which gains more than this step does, and the step's sums would fill them in.
func (j *job) looksDense(b block.Block) bool {
	const samples, run, allowed = 8, 64, 4
	zeros, length := 0, min(run, b.Cols)
	for i := range samples {
		for k := range samples {
			if j.storage.IsZero(b.View((len(b.Rows)-1)/samples*i+len(b.Rows)/(2*samples), (b.Cols-length)/(samples-1)*k, 1, length)) {
				zeros++
			}
		}
	}
	return zeros <= allowed
}

// combine plans dst ← x ± y.
func (p Plan) combine(dst, x, y block.Block, sign block.Sign) {
	p.pass("add", dst, p.passDuration(len(dst.Rows), dst.Cols), func(p Plan, r rect) { p.arithmetic.Add(&p.worker.scratch, r.of(dst), r.of(x), r.of(y), sign) }, x, y)
}
