// Times M4RI's mzd_pluq: GF(2) only, one thread.
#include <m4ri/m4ri.h>

#include "input.h"

int main(int argc, char** argv) {
  Job job(argc, argv);
  if (job.p != 2) return declined;
  mzd_t *X = mzd_init(job.n, job.rank), *Y = mzd_init(job.rank, job.n);
  factors(
      job, [&](size_t i, size_t k, uint64_t v) { mzd_write_bit(X, i, k, v); },
      [&](size_t k, size_t j, uint64_t v) { mzd_write_bit(Y, k, j, v); });
  mzd_t *A = mzd_mul(nullptr, X, Y, 0), *work = mzd_init(job.n, job.n);
  mzp_t *P = mzp_init(job.n), *Q = mzp_init(job.n);
  return report(job, [&] { mzd_copy(work, A); }, [&] { return mzd_pluq(work, P, Q, 0); });
}
