package main

import (
	"context"
	"fmt"
	"strconv"

	"github.com/pluqpar/pluqpar/pluq"
)

func (c *config) compareTimes(ctx context.Context) error {
	columns := []string{"n", "Rank"}
	for _, v := range variants {
		columns = append(columns, v.name)
	}
	c.table("Times", fmt.Sprintf("Workers: %d. Best of %d, with Gfops in brackets. No base case is cut-off 1.", c.workers, c.runs), columns...)
	for _, divisor := range []int{1, 2} {
		for _, n := range c.sizes {
			s, err := newSubject(ctx, n, n/divisor)
			if err != nil {
				return err
			}
			cells := []string{strconv.Itoa(n), strconv.Itoa(s.rank)}
			for _, v := range variants {
				elapsed, err := s.time(ctx, c.workers, c.runs, v.option)
				if err != nil {
					return err
				}
				cells = append(cells, fmt.Sprintf("%s (%s)", seconds(elapsed), s.gfops(elapsed)))
			}
			c.row(cells...)
		}
	}
	return nil
}

func (c *config) sweepCutoffs(ctx context.Context) error {
	n := c.cutoffSize
	s, err := newSubject(ctx, n, n/2)
	if err != nil {
		return err
	}
	c.table("Cut-offs", fmt.Sprintf("n = %d, rank %d. Workers: %d. Best of %d. The paper's best cut-off is 30.", n, s.rank, c.workers, c.runs),
		"Cut-off", "Time", "Gfops")
	for _, cutoff := range append(c.cutoffs, 0) {
		elapsed, err := s.time(ctx, c.workers, c.runs, pluq.WithCutoff(cutoff))
		if err != nil {
			return err
		}
		label := "default"
		if cutoff > 0 {
			label = strconv.Itoa(cutoff)
		}
		c.row(label, seconds(elapsed), s.gfops(elapsed))
	}
	return nil
}
