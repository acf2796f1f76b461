// Times FFLAS-FFPACK. FIELD is the Givaro field, chosen when compiling. PEER_MODE is
//   pluq      the paper's algorithm, threads given to OpenBLAS (the default)
//   ppluq     the same on FFPACK's own OpenMP tasks
//   ludivine  the row-major CUP that the paper compares with, threads given to OpenBLAS
#define __FFLASFFPACK_USE_OPENMP 1
#include <fflas-ffpack/fflas-ffpack-config.h>
#include <fflas-ffpack/fflas-ffpack.h>
#include <givaro/modular-balanced.h>
#include <omp.h>

#include <string>

#include "input.h"

extern "C" void openblas_set_num_threads(int);

int main(int argc, char** argv) {
  using Field = FIELD;
  Job job(argc, argv);
  if (job.p > (uint64_t)Field::maxCardinality()) return declined;
  std::string mode = getenv("PEER_MODE") ? getenv("PEER_MODE") : "";
  bool tasks = mode == "ppluq";
  Field F(job.p);
  size_t n = job.n;
  auto A = FFLAS::fflas_new(F, n, n), work = FFLAS::fflas_new(F, n, n);
  readMatrix(job, [&](size_t i, size_t j, uint64_t v) { F.init(A[i * n + j], (int64_t)v); });

  openblas_set_num_threads(tasks ? 1 : job.threads);
  omp_set_num_threads(tasks ? job.threads : 1);
  std::vector<size_t> P(n), Q(n);
  return report(
      job, [&] { std::copy(A, A + n * n, work); },
      [&] {
        if (mode == "ludivine")
          return FFPACK::LUdivine(F, FFLAS::FflasNonUnit, FFLAS::FflasNoTrans, n, n, work, n, P.data(), Q.data());
        return tasks ? FFPACK::pPLUQ(F, FFLAS::FflasNonUnit, n, n, work, n, P.data(), Q.data())
                     : FFPACK::PLUQ(F, FFLAS::FflasNonUnit, n, n, work, n, P.data(), Q.data());
      });
}
