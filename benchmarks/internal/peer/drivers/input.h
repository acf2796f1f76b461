// The benchmark input and timer that the drivers of dense elimination mod p share.
#pragma once
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <random>
#include <string>
#include <vector>

// The exit status of a driver whose library cannot work modulo P.
constexpr int declined = 3;

// Job is a driver's command line: P N RANK THREADS [RUNS].
struct Job {
  uint64_t p;
  size_t n, rank;
  int threads, runs;

  Job(int argc, char** argv) {
    if (argc < 5) {
      fprintf(stderr, "usage: %s P N RANK THREADS [RUNS]\n", argv[0]);
      exit(2);
    }
    p = strtoull(argv[1], nullptr, 10);
    n = strtoull(argv[2], nullptr, 10);
    rank = strtoull(argv[3], nullptr, 10);
    threads = atoi(argv[4]);
    runs = argc > 5 ? atoi(argv[5]) : 3;
  }
};

// factors fills an n x rank matrix X and a rank x n matrix Y whose product is the input.
// That is the paper's L E U, as in `pluqpar bench`: L and U random invertible triangular, E with
// `rank` ones at random places, or the identity at full rank. With PEER_INPUT=dense and a lower
// rank, every entry of X and Y is random, so that no block of the work is zero.
template <class SetX, class SetY>
void factors(const Job& job, SetX setX, SetY setY) {
  const char* input = getenv("PEER_INPUT");
  bool dense = input && std::string(input) == "dense" && job.rank < job.n;
  std::mt19937_64 rng(1);
  std::vector<size_t> rows(job.n), cols(job.n);
  std::iota(rows.begin(), rows.end(), 0);
  std::iota(cols.begin(), cols.end(), 0);
  if (job.rank < job.n) {
    std::shuffle(rows.begin(), rows.end(), rng);
    std::shuffle(cols.begin(), cols.end(), rng);
  }
  auto entry = [&](size_t at, size_t pivot) -> uint64_t {
    if (dense || at > pivot) return rng() % job.p;
    return at == pivot ? 1 + rng() % (job.p - 1) : 0;
  };
  for (size_t i = 0; i < job.n; i++)
    for (size_t k = 0; k < job.rank; k++) setX(i, k, entry(i, rows[k]));
  for (size_t k = 0; k < job.rank; k++)
    for (size_t j = 0; j < job.n; j++) setY(k, j, entry(j, cols[k]));
}

// report prints the best time of factor() in seconds, calling reset() before each run.
// A wrong rank is an error, so that a broken run cannot pass for a fast one.
template <class Reset, class Factor>
int report(const Job& job, Reset reset, Factor factor) {
  double best = 1e30;
  for (int run = 0; run < job.runs; run++) {
    reset();
    auto start = std::chrono::steady_clock::now();
    size_t rank = factor();
    std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
    if (rank != job.rank) {
      fprintf(stderr, "rank %zu, want %zu\n", rank, job.rank);
      return 1;
    }
    best = std::min(best, took.count());
  }
  printf("%.9f\n", best);
  return 0;
}
