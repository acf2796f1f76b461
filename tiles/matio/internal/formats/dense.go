package formats

import (
	"strings"

	"github.com/pluqpar/pluqpar/tiles/matio/internal/parse"
)

// Dense names the format of two sizes and then every entry by rows.
const Dense = "dense"

// ReadDense reads "m n", and then every entry by rows.
func ReadDense(r *parse.Reading) error {
	return r.Parse(func(p *parse.Parser) error {
		s, err := p.Sizes()
		if err != nil {
			return err
		}
		stream, err := p.Stream(s, parse.ByRows)
		if err != nil {
			return p.Here(err)
		}
		if p.SkipSeparators(); strings.EqualFold(string(p.Text()), "D") {
			p.Next()
		}
		return p.Entries(s.Size(), s, stream.Add)
	})
}
