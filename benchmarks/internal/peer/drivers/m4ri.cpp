// Times M4RI's mzd_pluq: GF(2) only, one thread.
#include <m4ri/m4ri.h>

#include "input.h"

int main(int argc, char** argv) {
  Job job(argc, argv);
  if (job.p != 2) return declined;
  mzd_t *A = mzd_init(job.n, job.n), *work = mzd_init(job.n, job.n);
  readMatrix(job, [&](size_t i, size_t j, uint64_t v) { mzd_write_bit(A, i, j, v); });
  mzp_t *P = mzp_init(job.n), *Q = mzp_init(job.n);
  return report(job, [&] { mzd_copy(work, A); }, [&] { return mzd_pluq(work, P, Q, 0); });
}
