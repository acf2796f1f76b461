// The benchmark input and timer that the drivers of dense elimination mod p share.
#pragma once
#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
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

// readMatrix gives set each entry of the n x n matrix on standard input, which is
// what `pluqpar gen --to npy` writes: a header of one line, and then 64-bit entries by rows.
template <class Set>
void readMatrix(const Job& job, Set set) {
  char magic[10];  // it ends with the header's length
  bool ok = fread(magic, 1, sizeof magic, stdin) == sizeof magic;
  for (int c = 0; ok && c != '\n'; c = getchar()) ok = c != EOF;
  std::vector<uint64_t> row(job.n);
  for (size_t i = 0; i < job.n; i++) {
    if (!ok || fread(row.data(), sizeof row[0], job.n, stdin) != job.n) {
      fprintf(stderr, "expected a .npy file of %zu x %zu entries on standard input\n", job.n, job.n);
      exit(2);
    }
    for (size_t j = 0; j < job.n; j++) set(i, j, row[j]);
  }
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
