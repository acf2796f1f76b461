// Times NTL's gauss over zz_p: a row echelon form, without L.
#include <NTL/BasicThreadPool.h>
#include <NTL/mat_lzz_p.h>

#include "input.h"

int main(int argc, char** argv) {
  Job job(argc, argv);
  if (job.p >= (uint64_t)NTL_SP_BOUND) return declined;
  NTL::zz_p::init(job.p);
  NTL::SetNumThreads(job.threads);
  NTL::mat_zz_p A, work;
  A.SetDims(job.n, job.n);
  readMatrix(job, [&](size_t i, size_t j, uint64_t v) { A[i][j] = (long)v; });
  return report(job, [&] { work = A; }, [&] { return (size_t)gauss(work); });
}
